template:
  bootstrap: 5

reference:
  - title: Sampling
    contents: [sample_unbiased, sample_items, sample_many, sample_by, sample_rivest]
  - title: Designs
    contents: [sample_frame, sample_pps, assign_arms, table_files]
  - title: Audits and public draws
    contents: [draw_plan, draw_verify, sample_manifest, sample_consistent]
  - title: Streams of unknown length
    contents: [reservoir_new, sample_lines]
  - title: Generators and seeds
    contents: [rng_new, random_seed, random_bytes, random_normal]
  - title: R's own generator
    contents: [use_unbiased_rng, rng_status]
  - title: Inference
    contents: [permutation_test]
  - title: Diagnostics
    contents:
      - floor_bias
      - attainable
      - test_sample_frequencies
      - test_permutations
      - test_uniforms
      - rng_classic
      - spectral_test
  - title: The package
    contents: [fairdraw-package]

articles:
  - title: Guides
    navbar: ~
    contents: [fairdraw, designs, checking, parallel, bias, pigeonholes, specification]
