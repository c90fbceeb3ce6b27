test_that("sample_many() equals repeated calls", {
  for (replace in c(FALSE, TRUE)) {
    for (prob in list(NULL, 10^(-19:20 * 9))) {
      rng <- rng_new("many", "sha256")
      copy <- rng_clone(rng)
      expected <- replicate(25, sample_int_unbiased(40, 6, replace, prob, copy))
      expect_identical(sample_many(40, 6, 25, replace, prob, rng), expected)
      expect_identical(rng_position(rng), rng_position(copy))
    }
  }
})

test_that("the result is always a size by times matrix", {
  expect_identical(dim(sample_many(5, times = 2)), c(5L, 2L))
  expect_identical(dim(sample_many(1e12, 1, 3)), c(1L, 3L))
  expect_identical(sample_many(5, 0, 2), matrix(integer(), 0, 2))
  expect_identical(sample_many(5, 2, 0, prob = 1:5), matrix(integer(), 2, 0))
  expect_refused(sample_many(5, 2), "`times` is missing")
  expect_refused(sample_many(5, 2, 3e9), "at most 2\\^31 - 1")
  expect_refused(sample_many(2e9, 2e9, 2e9), "Cannot allocate")
})

test_that("sample_items() takes elements and rows", {
  i <- sample_int_unbiased(32, 4, rng = 1)
  expect_identical(sample_items(7), 7)
  expect_identical(sample_items(as.list(1:32), 4, rng = 1), as.list(i))
  expect_identical(sample_items(mtcars[1], 4, rng = 1), mtcars[i, 1, drop = FALSE])
  expect_identical(sample_items(as.matrix(mtcars), 1, rng = 1), as.matrix(mtcars[i[1], ]))
  cube <- array(1:128, c(32, 2, 2))
  expect_identical(sample_items(cube, 4, rng = 1), cube[i, , ])
  expect_identical(sample_items(mtcars[0, ]), mtcars[0, ])
  expect_identical(rownames(sample_items(mtcars, 1, prob = mtcars$hp > 300)), "Maserati Bora")
  expect_refused(sample_items(mtcars, 33), "33 of 32")
  skip_if_not_installed("tibble")
  table <- tibble::as_tibble(mtcars)
  expect_identical(sample_items(table, 4, rng = 1), table[i, ])
})
