/** The plotting library, which each page holds before its own scripts. */
declare const uPlot: any;
