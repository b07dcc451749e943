#include <cstdint>

#include <support/catch.hpp>

#include "manifolds.hpp"

// Which clusters are found: those that anyone can see, and no others.
namespace manifolds {
namespace {

Points among_noise(const Points& moons, Index count, std::uint64_t seed) {
  const Points unit = point_sets::uniform(2, count, seed);
  return beside(moons,
                (Eigen::Vector2d(5, 3.5).asDiagonal() * unit).colwise() - Eigen::Vector2d(2, 1.5));
}

}  // namespace

TEST_CASE("one blob, square, line, ring or grid is one cluster") {
  const std::uint64_t seed = GENERATE(1U, 2U);
  for (const Points& points :
       {point_sets::normal(2, 500, seed), point_sets::normal(10, 300, seed),
        point_sets::uniform(2, 500, seed), point_sets::uniform(1, 400, seed),
        point_sets::rings(400, 1, 0.02, seed), point_sets::lattice(seed == 1 ? 30 : 100)}) {
    CHECK(fit_manifolds(points, 0).centers.cols() == 1);
  }
}

TEST_CASE("the stripes of a thinned grid are no structure") {
  llec::Options options = manifold_options(0);
  options.manifold.landmarks = 1024;
  CHECK(llec::Pipeline<double>(options)
            .fit(point_sets::lattice(GENERATE(40, 45, 50)))
            .labels.isZero());
}

TEST_CASE("small groups far apart are counted, and so are many blobs") {
  const Index size = GENERATE(10, 15, 60);
  const double distance = GENERATE(100, 1e6);
  CHECK(misplaced(fit_manifolds(blob_grid(3, 2, size, distance, 3), 0).labels, 3) == 0);
  if (size == 60 && distance == 100) {
    const llec::Result<double> result = fit_manifolds(blob_grid(25, 5, 60, 7, 4), 0);
    CHECK(result.centers.cols() == 25);
    CHECK(misplaced(result.labels, 25) <= 10);
  }
}

TEST_CASE("skewed and heavy-tailed clouds are one cluster, and two that overlap are two") {
  const Points normal = point_sets::normal(GENERATE(1, 5, 30), 300, 28);
  for (const Points& cloud : {Points((normal / 2).array().exp()), Points(normal.array().sinh())}) {
    const llec::Result<double> result = fit_manifolds(cloud, 0);
    CHECK(result.centers.cols() == 1);
    CHECK_THAT(result.count_caveat(), mentions("only one cluster; the next level has"));
  }
  if (normal.rows() != 30) return;
  // No rule misplaces fewer than 2.3% of two blobs that are four deviations apart.
  Points blobs = point_sets::normal(20, 800, 29);
  for (Index i = 0; i < blobs.cols(); i += 2) blobs(0, i) += 4;
  const llec::Result<double> result = fit_manifolds(blobs, 0);
  CHECK(misplaced(result.labels, 2) < 40);
  CHECK_THAT(result.count_caveat(), mentions("2 clusters score best, but no valleys"));
  CHECK(fit_manifolds(blobs, 2).count_caveat().empty());
  llec::Options strict = manifold_options(0);
  strict.manifold.proved_only = true;
  CHECK(llec::Pipeline<double>(strict).fit(blobs).centers.cols() == 1);
}

TEST_CASE("moons stay whole in noisy dimensions, and eighty groups are found") {
  Points moons = 0.05 * point_sets::normal(10, 800, 30);
  moons.topRows(2) += point_sets::moons(800, 0, 31);
  CHECK(misplaced(fit_manifolds(moons, 0).labels, 2) == 0);
  CHECK(misplaced(fit_manifolds(point_sets::blobs(10, 1200, 80, 0.01, 32), 0).labels, 80) == 0);
}

TEST_CASE("a far pile is a cluster of its own, or else an outlier") {
  const Points points = beside(blob_grid(2, 2, 400, 12, 33), Points::Constant(2, 16, 900));
  const llec::Result<double> found = fit_manifolds(points, 0);
  CHECK(found.centers.cols() == 3);
  CHECK((found.labels.array() == found.labels[800]).count() == 16);
  llec::Options options = manifold_options(2);
  options.manifold.noise = true;
  CHECK(llec::Pipeline<double>(options).fit(points).labels[800] == llec::noise_label);
}

TEST_CASE("scattered points in many dimensions are noise, and so is an outlier among ten") {
  llec::Options options = manifold_options(0);
  options.manifold.noise = true;
  const llec::Pipeline<double> pipeline(options);
  const Points topics = point_sets::normal(200, 4, 34).replicate(1, 60);
  const Points documents =
      beside(topics + 0.5 * point_sets::normal(200, 240, 35), point_sets::normal(200, 80, 36));
  const llec::Result<double> result = pipeline.fit(documents.colwise().normalized());
  CHECK(misplaced(result.labels.head(240), 4) == 0);
  CHECK(result.centers.cols() == 4);
  CHECK(result.labels.tail(80).maxCoeff() == llec::noise_label);

  const Points ten = beside(point_sets::uniform(2, 9, 37), Points::Constant(2, 1, 40));
  const Eigen::VectorXi labels = pipeline.fit(ten).labels;
  CHECK(labels.head(9).isZero());
  CHECK(labels[9] == llec::noise_label);
}

TEST_CASE("a greater strength marks more of a blob as noise, from the rim inwards") {
  const Points points = point_sets::normal(2, 500, 38);
  llec::Options options = manifold_options(1);
  options.manifold.noise = true;
  Eigen::VectorXi weaker = Eigen::VectorXi::Zero(500);
  for (const double strength : {0.7, 1.0, 2.0}) {
    options.manifold.noise_strength = strength;
    const Eigen::VectorXi labels = llec::Pipeline<double>(options).fit(points).labels;
    CHECK((labels.array() <= weaker.array()).all());
    CHECK(labels.sum() < weaker.sum());
    CHECK(((points.colwise().norm().transpose().array() > 0.8) || labels.array() == 0).all());
    weaker = labels;
  }
}

TEST_CASE("a narrow gap parts two evenly filled sheets") {
  const Points sheets = point_sets::lattice(12) + 0.1 * point_sets::normal(2, 144, 26);
  Points both = beside(sheets, sheets);
  both.row(0).tail(144).array() += 14;
  CHECK(are_runs(fit_manifolds(both, 0).labels, {144, 144}));
}

TEST_CASE("repeated points are no structure, exact or not, but a few piles are") {
  const double jitter = GENERATE(0.0, 1e-6);
  const auto repeated = [&](const Points& points, Index copies) {
    const Points all = points.replicate(1, copies);
    return Points(all + jitter * point_sets::normal(all.rows(), all.cols(), 5));
  };
  const Points moons = point_sets::moons(400, 0.04, 6);
  CHECK(misplaced(fit_manifolds(repeated(moons, GENERATE(6, 20)), 0).labels, 2) == 0);
  CHECK(misplaced(fit_manifolds(repeated(Points::Identity(5, 5), 100), 0).labels, 5) == 0);
  const Points pile = repeated(Points::Constant(2, 1, 30), 100);
  CHECK(are_runs(fit_manifolds(beside(blob_at(0, 0, 300, 1, 7), pile), 0).labels, {300, 100}));
}

TEST_CASE("rounding is no structure, but steps wider than all else are") {
  Points points = blob_grid(3, 2, 300, 10, 8);
  const Index rounded = GENERATE(1, 2);
  points.topRows(rounded) = points.topRows(rounded).array().round();
  CHECK(misplaced(fit_manifolds(points, 0).labels, 3) == 0);

  Points bars = point_sets::normal(2, 7 * 50, 9);
  for (Index i = 0; i < bars.cols(); ++i) bars(0, i) = 20.0 * static_cast<double>(i % 7);
  CHECK(misplaced(fit_manifolds(bars, 0).labels, 7) == 0);
}

TEST_CASE("dense blobs stay whole beside sparse ones, and a tiny group beside a huge one is seen") {
  const Points uneven = beside(beside(blob_at(0, 0, 1000, 1, 10), blob_at(20, 0, 1000, 1, 11)),
                               beside(blob_at(150, 0, 80, 7, 12), blob_at(205, 0, 80, 7, 13)));
  CHECK(are_runs(fit_manifolds(uneven, 4).labels, {1000, 1000, 80, 80}));

  llec::Options options = manifold_options(GENERATE(0, 3));
  options.manifold.landmarks = 1024;
  const Points points = beside(blob_at(0, 0, 15000, 1, 14),
                               beside(blob_at(25, 0, 30, 1, 15), blob_at(0, 25, 30, 0.1, 16)));
  const llec::Result<double> result = llec::Pipeline<double>(options).fit(points);
  CHECK(result.centers.cols() == 3);
  CHECK(are_runs(result.labels, {15000, 30, 30}));
}

TEST_CASE("an outlying clump takes no label from blobs that touch, and noise joins no moons") {
  const Points blobs = beside(blob_at(0, 0, 400, 1, 17), blob_at(6, 0, 400, 1, 18));
  CHECK(are_runs(fit_manifolds(beside(blobs, blob_at(60, 60, 20, 0.3, 19)), 2).labels, {400, 400}));
  const Points moons = among_noise(point_sets::moons(1000, 0.05, 20), 500, 21);
  CHECK(misplaced(fit_manifolds(moons, 2).labels.head(1000), 2) <= 5);
}

TEST_CASE("outliers are marked on request only, and stay out of the centres") {
  const Points points = among_noise(point_sets::moons(1000, 0.05, 22), 300, 23);
  llec::Options options = manifold_options(2);
  const llec::Result<double> plain = llec::Pipeline<double>(options).fit(points);
  options.manifold.noise = true;
  const llec::Result<double> result = llec::Pipeline<double>(options).fit(points);
  const auto is_noise = (result.labels.array() == llec::noise_label).eval();
  CHECK(plain.labels.minCoeff() == 0);
  CHECK(is_noise.head(1000).count() <= 20);
  CHECK(is_noise.tail(300).count() >= 210);
  CHECK((is_noise || result.labels.array() == plain.labels.array()).all());
  CHECK((is_noise == (result.confidence.array() == 0)).all());
  CHECK(result.predict(points) == result.labels);
  CHECK(result.predict(Points::Constant(2, 1, 50))[0] == llec::noise_label);

  Eigen::Vector2d sum = Eigen::Vector2d::Zero();
  double squares = 0;
  for (Index i = 0; i < points.cols(); ++i) {
    if (result.labels[i] == 0) sum += points.col(i);
    if (!is_noise[i])
      squares += (points.col(i) - result.centers.col(result.labels[i])).squaredNorm();
  }
  CHECK((sum / (result.labels.array() == 0).count() - result.centers.col(0)).norm() < 1e-12);
  CHECK(result.distortion == Approx(squares / static_cast<double>((!is_noise).count())));
}

TEST_CASE("heavy landmarks are no piles, and what lies on a pile is no noise") {
  llec::Options options = manifold_options(0);
  options.manifold.noise = true;
  const auto piles = llec::Pipeline<double>(options).fit(Points::Identity(3, 3).replicate(1, 20));
  CHECK(piles.predict(Points::Identity(3, 3) * (1 + 1e-6)) == piles.labels.head(3));
  options.manifold.landmarks = 40;
  const auto thinned = llec::Pipeline<double>(options).fit(blob_grid(2, 2, 1000, 50, 27));
  CHECK(thinned.centers.cols() == 2);
  CHECK(misplaced(thinned.labels, 2) < 200);
}

TEST_CASE("confidence is full inside a cluster, about half between two, and low far from all") {
  const llec::Result<double> result = fit_manifolds(blob_grid(2, 2, 1000, 4, 24), 2);
  CHECK(result.confidence.minCoeff() >= 0);
  CHECK(result.confidence.maxCoeff() <= 1);
  Points line = Points::Zero(2, 81);
  line.row(0) = Eigen::RowVectorXd::LinSpaced(81, 0, 4);
  const llec::Vector<double> along = result.predict_with_confidence(line).confidence;
  Index least = 0;
  CHECK(along.minCoeff(&least) == Approx(0.5).margin(0.15));
  CHECK(line(0, least) == Approx(2).margin(0.6));
  CHECK(std::min(along[0], along[80]) > 0.99);
  CHECK(result.predict_with_confidence(Points::Constant(2, 1, 20)).confidence[0] < 0.05);
}

TEST_CASE("manifold mode does not depend on the order of the points") {
  Points points = point_sets::moons(3000, 0.12, 25);
  if (GENERATE(false, true)) points = (10 * points).array().round();
  llec::Options options = manifold_options(GENERATE(0, 5));
  options.manifold.landmarks = 600;
  const llec::Pipeline<double> pipeline(options);
  CHECK(pipeline.fit(points.rowwise().reverse()).labels.reverse() == pipeline.fit(points).labels);
}

}  // namespace manifolds
