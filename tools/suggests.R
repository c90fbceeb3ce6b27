# The packages that DESCRIPTION suggests, but for any that are named. Run it from the root.
#
#   Rscript tools/suggests.R conda [PACKAGE...]   lists them as conda-forge spells them
#   Rscript tools/suggests.R load [PACKAGE...]    fails unless each of them loads

arguments <- commandArgs(TRUE)
entries <- gsub("\\s", "", strsplit(read.dcf("DESCRIPTION", "Suggests"), ",")[[1L]])
packages <- sub("\\(.*", "", entries)
with_r <- rownames(utils::installed.packages(.Library, priority = "base"))
wanted <- !packages %in% c(arguments[-1L], with_r)

if (match.arg(arguments[1L], c("conda", "load")) == "conda") {
  writeLines(paste0("r-", tolower(gsub("[()]", "", entries[wanted]))))
} else {
  # A test skips when its package is missing, and so would pass without having run.
  for (package in packages[wanted]) loadNamespace(package)
}
