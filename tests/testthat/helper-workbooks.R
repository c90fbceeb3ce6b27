# The least that makes an .xlsx file, with one sheet that has these rows.
xlsx_of <- function(rows, settings = "", ..., frame = parent.frame()) {
  link <- function(type, to) {
    paste0(
      "<Relationships><Relationship Id='a' Type='http://schemas.openxmlformats.org/officeDocument",
      "/2006/relationships/", type, "' Target='", to, "'/></Relationships>"
    )
  }
  saved(frame = frame, zip_of(..., list(
    `[Content_Types].xml` = "<Types/>", `_rels/.rels` = link("officeDocument", "xl/workbook.xml"),
    `xl/_rels/workbook.xml.rels` = link("worksheet", "worksheets/s.xml"),
    `xl/workbook.xml` = paste0(
      "<workbook>", settings, "<sheets><sheet name='S' r:id='a'/></sheets></workbook>"
    ),
    `xl/styles.xml` = "<styleSheet><cellXfs><xf/><xf numFmtId='14'/></cellXfs></styleSheet>",
    `xl/worksheets/s.xml` = paste0(
      "<worksheet><sheetData>", paste(rows, collapse = ""), "</sheetData></worksheet>"
    )
  )))
}

# A row of numbers, text, and cells that are XML already.
xlsx_row <- function(...) {
  cell <- function(x) {
    if (is.numeric(x)) {
      paste0("<c><v>", x, "</v></c>")
    } else if (startsWith(x, "<")) {
      x
    } else {
      paste0("<c t='inlineStr'><is><t>", x, "</t></is></c>")
    }
  }
  paste0("<row>", paste(vapply(list(...), cell, ""), collapse = ""), "</row>")
}
