//! Names the files that are not text, and says what to do with each.

use crate::{Error, Result};

const TAR: &str = "is a tar archive. Unpack it, and pass the file inside";
const ARCHIVE: &str = "is a 7z or RAR archive. Unpack it, and pass the file inside";
const UTF_32: &str = "is in UTF-32. Save it as UTF-8";
const ZIP: &str = "gives a zip archive or a workbook, which can be read only from a file of its \
    own. Unpack or save it, and pass its path";
const OFFICE: &str = "gives an .xls workbook or another Office document. Pass a workbook's own \
    path to sample_frame()";
const OLD_EXCEL: &str =
    "is a sheet from Excel 4 or before. Open it in a spreadsheet program, and save it as .xlsx";
const ZSTD: &str = "is compressed with zstd. Pass pipe(\"zstd -dc ...\")";
const XZ: &str = "gives xz data. Pass its path, or an xzfile() connection";
const RDS: &str = "is an .rds file. Read it with readRDS(), and pass the data frame";
const RDATA: &str = "is an .RData file. Read it with load(), and pass the data frame";
const PARQUET: &str =
    "is a Parquet file. Read it with arrow::read_parquet(), and pass the data frame";
const ARROW: &str =
    "is an Arrow or Feather file. Read it with arrow::read_feather(), and pass the data frame";
const SPSS: &str = "is an SPSS .sav file. Read it with haven::read_sav(), and pass the data frame";
const STATA: &str = "is a Stata .dta file. Read it with haven::read_dta(), and pass the data frame";
const SAS: &str = "is a SAS data set. Read it with haven::read_sas(), and pass the data frame";
const XPORT: &str =
    "is a SAS transport file. Read it with haven::read_xpt(), and pass the data frame";
const SQLITE: &str =
    "is an SQLite database. Read its table with DBI::dbReadTable(), and pass the data frame";
const ACCESS: &str = "is an Access database. Export its table as .xlsx or CSV";
const PDF: &str = "is a PDF document. Get the table from its source, as .xlsx or CSV";

/// Where a kind of file has which bytes. None is how a table or a list could start.
const SIGNATURES: &[(usize, &[u8], &str)] = &[
    (0, b"PK\x03\x04", ZIP),
    (0, b"\xd0\xcf\x11\xe0", OFFICE),
    (0, b"\x09\0\x04\0\x02\0\x10\0", OLD_EXCEL),
    (0, b"\x09\x02\x06\0", OLD_EXCEL),
    (0, b"\x09\x04\x06\0", OLD_EXCEL),
    (0, b"\x28\xb5\x2f\xfd", ZSTD),
    (0, b"\xfd7zXZ\0", XZ),
    (0, b"7z\xbc\xaf\x27\x1c", ARCHIVE),
    (0, b"Rar!\x1a\x07", ARCHIVE),
    (257, b"ustar\0", TAR),
    (257, b"ustar  \0", TAR),
    (0, b"\xff\xfe\0\0", UTF_32),
    (0, b"\0\0\xfe\xff", UTF_32),
    (0, b"X\n\0\0\0", RDS),
    (0, b"RDX2\nX\n\0", RDATA),
    (0, b"RDX3\nX\n\0", RDATA),
    (0, b"PAR1\x15", PARQUET),
    (0, b"ARROW1\0\0", ARROW),
    (0, b"$FL2@(#)", SPSS),
    (0, b"$FL3@(#)", SPSS),
    (0, b"<stata_dta><header>", STATA),
    // Before Stata 13: a version, the order of bytes, and a type of file.
    (1, b"\x01\x01\0", STATA),
    (1, b"\x02\x01\0", STATA),
    (12, b"\xc2\xea\x81\x60\xb3\x14\x11\xcf", SAS),
    (0, b"HEADER RECORD*******LIB", XPORT),
    (0, b"SQLite format 3\0", SQLITE),
    (4, b"Standard Jet DB\0", ACCESS),
    (4, b"Standard ACE DB\0", ACCESS),
    (0, b"%PDF-1.", PDF),
    (0, b"%PDF-2.", PDF),
];

/// Refuses a file whose first 512 bytes show that it is not text.
pub fn check(start: &[u8]) -> Result<()> {
    let has = |at: usize, bytes| start.get(at..).is_some_and(|it| it.starts_with(bytes));
    match SIGNATURES.iter().find(|row| has(row.0, row.1)) {
        Some((.., advice)) => Err(Error::file(format!("{advice}."))),
        None => Ok(()),
    }
}
