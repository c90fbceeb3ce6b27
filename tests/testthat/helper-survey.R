# Twelve schools of six pupils, in two regions. The first school is large enough to be certain.
roll <- local({
  school <- rep(1:12, each = 6)
  budget <- c(60, 3, 5, 8, 4, 9, 2, 7, 6, 10, 3, 5)[school]
  data.frame(
    pupil = 1:72, school, region = c("north", "south")[1 + (school > 6)],
    class = rep(c("a", "b", "c"), each = 2), sex = c("f", "m"), budget = budget,
    need = replace(1 + (1:72 * 7) %% 5, 3, 200), y = (1:72 * 37) %% 23 + 3 * school %% 5
  )
})

with_copy <- function(sample) {
  sample$copy <- sample$.draw
  sample
}

# One of each kind of design, as a function of a generator.
survey_designs <- local({
  stage <- function(...) function(frame, rng) sample_frame(frame, ..., rng = rng)
  design <- function(...) {
    function(rng) Reduce(function(frame, draw) draw(with_copy(frame), rng), list(...), roll)
  }
  schools <- function(...) stage(..., cluster = "school")
  list(
    simple = design(stage(40)),
    replaced = design(stage(40, TRUE)),
    strata = design(stage(c(north = 30, south = 12), strata = "region")),
    whole_stratum = design(stage(c(north = 36, south = 18), strata = "region")),
    clusters = design(schools(4, strata = "region")),
    clusters_replaced = design(schools(8, TRUE)),
    pps = design(stage(20, proportional_to = "need")),
    pps_replaced = design(stage(20, TRUE, proportional_to = "budget")),
    pps_clusters = design(schools(6, proportional_to = "budget")),
    two_stages = design(schools(9), stage(2, strata = "school")),
    pps_then_simple = design(schools(6, proportional_to = "budget"), stage(2, strata = "school")),
    simple_then_pps = design(schools(9), stage(4, strata = "school", proportional_to = "need")),
    replaced_then_one = design(schools(8, TRUE), stage(1, strata = "copy")),
    then_replaced = design(schools(9), stage(2, TRUE, strata = "school")),
    three_stages = design(
      schools(10), stage(2, strata = "school", cluster = c("school", "class")),
      stage(2, TRUE, strata = c("school", "class"))
    ),
    two_phases = design(stage(40), stage(8, strata = "sex")),
    phase_across_clusters = design(schools(8), stage(12, strata = "sex")),
    pooled_copies = design(schools(8, TRUE), stage(3, strata = "school")),
    pps_phases = design(stage(30, proportional_to = "need"), stage(16, proportional_to = "budget")),
    three_phases = design(schools(9), stage(4, strata = "school"), stage(20, TRUE))
  )
})

total_variance <- function(design) c(stats::vcov(survey::svytotal(~y, design)))

# fixtures/survey-1.rds holds these, with designs of format 1. Never replace it.
make_survey_storables <- function() {
  kept <- c("strata", "pps_then_simple", "replaced_then_one", "two_phases")
  samples <- lapply(survey_designs[kept], function(draw) draw(rng_new("stored")))
  c(samples, list(tickets = sample_frame(roll, 5, strata = "region", id = "pupil", rng = "stored")))
}
