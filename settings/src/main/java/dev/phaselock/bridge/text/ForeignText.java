package dev.phaselock.bridge.text;

/** Makes text from a file or a device fit to be shown. */
public final class ForeignText {
  private static final int MAX_MESSAGE_CHARS = 400;

  private ForeignText() {}

  /** At most so many characters, and no half of one. */
  public static String shortened(String text, int chars) {
    if (text.length() <= chars) {
      return text;
    }
    return text.substring(0, Character.isHighSurrogate(text.charAt(chars - 1)) ? chars - 1 : chars);
  }

  /** Text from a file is bounded, and cannot steer the terminal. The remedy at the end stays. */
  public static String printable(String message) {
    int length = message.length();
    String bounded =
        length <= 2 * MAX_MESSAGE_CHARS
            ? message
            : shortened(message, MAX_MESSAGE_CHARS)
                + " ... "
                + message.substring(length - MAX_MESSAGE_CHARS);
    return withoutControls(bounded);
  }

  /** The text with a space for each control character. */
  public static String withoutControls(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] = Character.isISOControl(chars[i]) ? ' ' : chars[i];
    }
    return new String(chars);
  }
}
