package dev.phaselock.cli.classify;

import java.util.List;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.tribuo.Example;
import org.tribuo.Model;
import org.tribuo.MutableDataset;
import org.tribuo.Trainer;
import org.tribuo.classification.Label;
import org.tribuo.classification.LabelFactory;
import org.tribuo.classification.dtree.CARTClassificationTrainer;
import org.tribuo.classification.dtree.impurity.GiniIndex;
import org.tribuo.classification.ensemble.VotingCombiner;
import org.tribuo.common.nearest.KNNModel;
import org.tribuo.common.nearest.KNNTrainer;
import org.tribuo.common.tree.RandomForestTrainer;
import org.tribuo.impl.ArrayExample;
import org.tribuo.math.distance.L2Distance;
import org.tribuo.math.neighbour.NeighboursQueryFactoryType;
import org.tribuo.provenance.SimpleDataSourceProvenance;

/** The paper's two classifiers, from Tribuo, which no other class loads. */
final class Learners {
  // Seraj and Sameni 2016, section 4.
  private static final int NEIGHBOURS = 10;
  private static final int TREES = 10;

  private static final float FEATURES_PER_SPLIT = 0.5f;
  private static final long SEED = 1;

  /** Held, since a logger that is collected forgets its level. */
  private static final Logger LOG = Logger.getLogger("org.tribuo");

  static {
    LOG.setLevel(Level.SEVERE);
  }

  private Learners() {}

  static Function<Window, String> nearestNeighbours(List<Window> training) {
    return trained(
        new KNNTrainer<>(
            Math.min(NEIGHBOURS, training.size()),
            new L2Distance(),
            1,
            new VotingCombiner(),
            KNNModel.Backend.INNERTHREADPOOL,
            NeighboursQueryFactoryType.BRUTE_FORCE),
        training);
  }

  /** Trees of any depth, each grown until its leaves are pure. */
  static Function<Window, String> randomForest(List<Window> training) {
    CARTClassificationTrainer tree =
        new CARTClassificationTrainer(
            Integer.MAX_VALUE, 1, 0, FEATURES_PER_SPLIT, new GiniIndex(), SEED);
    return trained(new RandomForestTrainer<>(tree, new VotingCombiner(), TREES, SEED), training);
  }

  private static Function<Window, String> trained(Trainer<Label> trainer, List<Window> training) {
    LabelFactory labels = new LabelFactory();
    MutableDataset<Label> examples =
        new MutableDataset<>(new SimpleDataSourceProvenance("windows", labels), labels);
    training.forEach(window -> examples.add(example(window, new Label(window.label()))));
    Model<Label> model = trainer.train(examples);
    return window ->
        model.predict(example(window, LabelFactory.UNKNOWN_LABEL)).getOutput().getLabel();
  }

  private static Example<Label> example(Window window, Label label) {
    return new ArrayExample<>(
        label,
        window.plv().keySet().toArray(String[]::new),
        window.plv().values().stream().mapToDouble(Float::doubleValue).toArray());
  }
}
