template:
  bootstrap: 5

reference:
  - title: Sampling
    contents: [sample_unbiased, sample_items, sample_many, sample_by]
  - title: Designs
    contents: [sample_frame, allocate_sample, sample_pps, assign_arms]
  - title: Files and databases
    contents: [table_files, file_formats, database_tables, sample_query]
  - title: Lotteries and public draws
    contents: [sample_lottery, draw_plan, draw_verify]
  - title: Audits
    contents: [sample_manifest, sample_consistent, sample_rivest, sample_ratstats]
  - title: Streams of unknown length
    contents: [reservoir_new, sample_lines]
  - title: Generators and seeds
    contents: [rng_new, random_seed, random_bytes, random_normal, fairdraw_interface]
  - title: R's own generator
    contents: [use_unbiased_rng, rng_status]
  - title: Inference
    contents: [as_svydesign, permutation_test]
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
    contents: [fairdraw, designs, checking, lottery, parallel, bias, pigeonholes, specification]
