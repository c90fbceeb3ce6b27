# Which columns of a list become public.

as_publish <- function(publish) {
  if (inherits(publish, "formula")) {
    return(as_column_names(publish, "publish"))
  }
  if (!is.null(publish) && (!is.character(publish) || anyNA(publish))) {
    reject("publish", publish, "NULL or the names of columns")
  }
  if (!is.null(publish)) unique(as.vector(publish))
}

# The places among `names` of the columns for frame.csv. Those that the design has `used` are in.
public_columns <- function(publish, used, names, discreet) {
  if (is.null(publish) && !discreet) {
    return(seq_along(names))
  }
  places <- sort(unique(c(used, find_columns(publish, "publish", names))))
  if (length(places) == 0L) {
    abort("`publish` leaves no column, so no reader could tell the rows apart. Name one of ids.")
  }
  places
}

# Each sign has a pattern for a column's name, with its words set off by spaces, or for its cells.
# The latter may count `only` under some names.
personal_signs <- list(
  "email addresses" = list(name = " e ?mail", cells = "^[^@ ]+@[^@ ]+\\.[a-z]{2,}$"),
  "telephone numbers" = list(
    name = " (tele)?phone| (tel|mobile|fax|telefono?) ",
    cells = "^(\\+\\d[-\\d ().]{7,18}\\d|(\\(\\d{3}\\) ?|\\d{3}[-. ])\\d{3}[-. ]\\d{4})$"
  ),
  "dates of birth" = list(name = "birth| (dob|d o b|born) |geburt|naissance|nacimiento"),
  "addresses" = list(
    name = "address|adresse| (addr|street|zip|zipcode|post ?code|postal) |anschrift|domicilio",
    cells = paste0(
      "^\\d+[a-z]?,? .*\\b(street|st|road|rd|avenue|ave|lane|ln|",
      "drive|dr|close|way|court|ct|blvd)\\b"
    )
  ),
  "people's names" = list(
    name = paste0(
      " (first|last|full|given|family|middle|maiden|sur|fore|child|pupil|student|parent|guardian",
      "|patient|applicant|tenant|employee)( s)? ?name| (vorname|nachname|prenom|apellidos?) "
    )
  ),
  "names, perhaps of people" = list(
    only = "^ (names?|applicant|pupil|student|patient|tenant|entrant|winner) $",
    cells = "(?-i)^[A-Z][^ ,0-9]+,?( [A-Z][^ ,0-9]*){1,2}$"
  ),
  "identity or account numbers" = list(
    name = paste0(
      " (ssn|nino|nhs|iban|mrn) |social security|national (id|insurance)|passport|tax ?id",
      "|licen[cs]e (no|num)|bank account"
    ),
    cells = "^\\d{3}-\\d\\d-\\d{4}$"
  ),
  "private circumstances" = list(
    name = "diagnos|disabilit|ethnic|religion|salary|immigra| (income|race|medical) "
  )
)

# What a column seems to hold, or NA.
personal_sign <- function(name, cells) {
  words <- gsub("([a-z])([A-Z])", "\\1 \\2", name, useBytes = TRUE)
  words <- paste0(" ", gsub("[^A-Za-z]+", " ", words, useBytes = TRUE), " ")
  cells <- if (is.character(cells) || is.factor(cells)) as.character(cells)
  cells <- cells[!is.na(cells) & nzchar(cells)]
  fits <- function(pattern, text) {
    length(text) > 0L && !is.null(pattern) &&
      mean(grepl(pattern, text, ignore.case = TRUE, perl = TRUE, useBytes = TRUE)) >= 0.2
  }
  shows <- function(sign) {
    fits(sign$name, words) || fits(sign$cells, cells) && fits(sign$only %||% "", words)
  }
  names(personal_signs)[Position(shows, personal_signs)]
}

# `rows` are some rows of the columns that will be public without having been named in `publish`.
warn_of_personal <- function(rows) {
  signs <- unlist(Map(personal_sign, names(rows), rows))
  found <- which(!is.na(signs))
  if (length(found) > 0L) {
    abouts <- paste0(vapply(names(rows)[found], quoted, ""), " (", signs[found], ")")
    warn(
      "The folder and its pages will make public what looks personal: ", some(abouts, 20L),
      ". Make the plan anew, with `publish` naming only the columns that may be public."
    )
  }
}

# A file that is copied whole keeps the `lines` that are left out of the draw.
warn_of_personal_lines <- function(lines) {
  cells <- trimws(unlist(strsplit(as.character(lines), "[,;:|\t\"]")))
  signs <- setdiff(vapply(cells, personal_sign, "", name = ""), NA)
  if (length(signs) > 0L) {
    warn(
      "Lines that are left out of the draw are still public in frame.csv, and seem to hold ",
      toString(signs), ". Delete them from the file, and make the plan anew."
    )
  }
}

warn_of_source <- function(frame, folder) {
  inside <- function() {
    startsWith(normalizePath(frame, "/", FALSE), paste0(normalizePath(folder, "/", FALSE), "/"))
  }
  if (is_string(frame) && inside()) {
    warn(
      quoted(frame),
      " has columns that are not to be public, but it is in the draw's folder. Move ",
      "it out before you publish that."
    )
  }
}
