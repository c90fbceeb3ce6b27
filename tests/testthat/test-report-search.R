# A parent looks for one entry.

skip_without_browser()

test_that("a search says first whether there is an exact match, and marks the others", {
  list <- saved_lines(
    "id,name,band", "A-0024,Ng,1", "A-120,Roy,2", "A-121,\"Orr,2", "A-77,Fox\",2", "B-7,Ng,2",
    "\u0412-7,Zo\u00eb,2"
  )
  design <- list(list, places = 1, id = "id", priority = "band", publish = "name", ignore = "all")
  page <- report_of(folder_for(design))
  queries <- c(
    " A-0024 ", "A0024", "A 0024", "a\u20130024", "A-24", "AOO24", "A-12", "A-77", "B-7", "ng",
    "zoe", "-", "C-9"
  )
  seen <- do.call(in_browser, lapply(queries, function(query) visit(page, search = query)))
  expect_identical(startsWith(seen$summary, "Exact match"), queries %in% c(" A-0024 ", "B-7"))
  expect_identical(startsWith(seen$summary, "No exact match"), !queries %in% c(" A-0024 ", "B-7"))
  expect_identical(lapply(seen$outcomes, as.character), c(
    "A-0024: Won a place", rep(list("Near match: A-0024"), 5),
    list(paste0("Partial match: A-12", 0:1), "Another entry: A-121"),
    list(c(seen$outcomes[[9]][1], "Near match: U+0412-7")),
    list(paste("Match in another column:", c("A-0024", "B-7"))),
    "Match in another column: \u0412-7", list(character(), character())
  ))
  expect_match(seen$outcomes[[9]][1], "^B-7: Waiting list")
  expect_match(seen$shown[2], "That entry\nWon a place\n.*Wins, whatever the seed")
  expect_match(seen$summary[8], "later line of a cell in 1 row. Such a line is no entry")
  expect_match(seen$summary[13], "nowhere in the 5 rows")
})

test_that("the design's own columns are shown first, however many others there are", {
  others <- as.data.frame(matrix("x", 4, 40))
  frame <- cbind(others, id = 1:4, band = 1:2, n = 2:5, veteran = c(TRUE, FALSE))
  design <- list(
    frame, places = c(veteran = 1), id = "id", priority = "band", entries = "n",
    publish = names(others), ignore = "all"
  )
  folders <- c(folder_for(design), folder_for(list(frame, size = 1, strata = "band")))
  seen <- in_browser(visit(report_of(folders[1]), search = "3"), visit(report_of(folders[2])))
  expect_match(seen$shown[1], "without 10 more columns\nRank\tid\tOutcome\tband\tn\tveteran\tV1\t")
  expect_match(seen$shown[1], "id\n3\n.*Entries\n4\nRank\n. of 4\nveteran\nTRUE\n.*says:\n+V1\n")
  expect_match(seen$shown[2], "Row\tband\tV1\t")
})

test_that("other ways to type an id or a name find it as a near one", {
  frame <- data.frame(no = c("2025/0017", "A-0024"), name = c("\u0141ukasz", "S\u00f8ren"))
  frame$address <- "1 High St\nLeeds, LS1, UK"
  frame$child <- c("\u0393\u03b9\u03ac\u03bd\u03bd\u03b7\u03c2 (3B)", "")
  lottery <- report_of(folder_for(list(frame, places = 1, id = "no", publish = names(frame))))
  sample <- report_of(folder_for(list(frame, size = 1)))
  seen <- in_browser(
    visit(lottery, search = "2025 17"), visit(lottery, search = "No. A-0024"),
    visit(lottery, search = "Lukasz"), visit(sample, search = "a24"),
    visit(sample, search = "soren"), visit(sample, search = "\u0399\u0391\u039d\u039d\u0397")
  )
  expect_identical(unlist(seen$outcomes), c(
    "Near match: 2025/0017", "Near match: A-0024", "Match in another column: 2025/0017",
    rep("Near match: Row 2", 2), "Partial match: Row 1"
  ))
  expect_no_match(in_browser(visit(lottery, search = "LS1"))$summary, "stray quote")
})
