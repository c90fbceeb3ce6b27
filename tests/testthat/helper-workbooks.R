# The least that makes an .xlsx file, with one sheet that has these rows. Style 1 is a date, and the
# `formats` are styles 2, 3 and so on. `table` has the attributes of a table that it declares.
xlsx_of <- function(rows, settings = "", ..., formats = NULL, table = NULL, sheets = "",
                    frame = parent.frame()) {
  base <- "http://schemas.openxmlformats.org/"
  kinds <- paste0(base, "officeDocument/2006/relationships")
  element <- function(name, ...) {
    spaces <- paste0(" xmlns='", base, "spreadsheetml/2006/main' xmlns:r='", kinds, "'>")
    paste(c("<", name, spaces, ..., "</", name, ">"), collapse = "")
  }
  link <- function(type, to) {
    paste(collapse = "", c(
      "<Relationships xmlns='", base, "package/2006/relationships'>",
      sprintf("<Relationship Id='%s' Type='%s/%s' Target='%s'/>", type, kinds, type, to),
      "</Relationships>"
    ))
  }
  numbers <- 163L + seq_along(formats)
  parts <- list(
    `[Content_Types].xml` = paste0(
      "<Types xmlns='", base, "package/2006/content-types'><Override PartName='/xl/workbook.xml' ",
      "ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml'/>",
      "</Types>"
    ),
    `_rels/.rels` = link("officeDocument", "xl/workbook.xml"),
    `xl/_rels/workbook.xml.rels` = link(c("worksheet", "styles"), c("sheets/s.xml", "styles.xml")),
    `xl/workbook.xml` = element(
      "workbook", settings, "<sheets><sheet name='S' sheetId='1' r:id='worksheet'/>", sheets,
      "</sheets>"
    ),
    `xl/styles.xml` = element(
      "styleSheet", "<numFmts>",
      sprintf("<numFmt numFmtId='%d' formatCode='%s'/>", numbers, gsub("<", "&lt;", formats)),
      "</numFmts><cellStyleXfs><xf/></cellStyleXfs><cellXfs>",
      sprintf("<xf numFmtId='%d' xfId='0'/>", c(0L, 14L, numbers)), "</cellXfs>"
    ),
    `xl/sheets/s.xml` = element("worksheet", "<sheetData>", rows, "</sheetData>")
  )
  if (!is.null(table)) {
    parts$`xl/sheets/_rels/s.xml.rels` <- link("table", "../t.xml")
    parts$`xl/t.xml` <- paste0("<table displayName='T' ", table, "/>")
  }
  saved(frame = frame, zip_of(parts, ...))
}

formula_cell <- function(formula, value) paste0("<c><f>", formula, "</f><v>", value, "</v></c>")

styled_cell <- function(value, style) paste0("<c s='", style, "'><v>", value, "</v></c>")

every_row <- function(path, rows, ...) {
  drawn <- sample_frame(path, rows, ..., rng = "book")
  lapply(drawn[!startsWith(names(drawn), ".")], `[`, order(drawn$.row))
}

ods_of <- function(rows, manifest = "", styles = "", without = NULL, frame = parent.frame()) {
  parts <- list(
    mimetype = "application/vnd.oasis.opendocument.spreadsheet",
    `META-INF/manifest.xml` = paste0("<manifest:manifest>", manifest, "</manifest:manifest>"),
    content.xml = paste(
      c(styles, "<table:table table:name='S'>", rows, "</table:table>"), collapse = ""
    )
  )
  saved(frame = frame, zip_of(parts[!names(parts) %in% without]))
}

ods_row <- function(cell, rows = 1, columns = 1) {
  sprintf(
    paste0(
      "<table:table-row table:number-rows-repeated='%d'><table:table-cell ",
      "table:number-columns-repeated='%d' %s/></table:table-row>"
    ),
    rows, columns, cell
  )
}

# A row of cells that show these texts. Those that have `values` are numbers.
ods_cells <- function(shown, values = NA, row = "") {
  typed <- paste0("office:value-type='float' office:value='", values, "'")
  typed[is.na(values)] <- ""
  cells <- paste0("<table:table-cell ", typed, "><text:p>", shown, "</text:p></table:table-cell>")
  paste(c("<table:table-row ", row, ">", cells, "</table:table-row>"), collapse = "")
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
