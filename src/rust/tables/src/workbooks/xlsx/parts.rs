//! Finds the parts of an .xlsx file, by the links between them.

use crate::stated::{Table, address_of};
use crate::workbooks::book::{damaged, no_workbook};
use crate::workbooks::package::{Node, Package, attribute, number};
use crate::{Error, Result, Watch};
use calamine::{Sheet, SheetType, SheetVisible};
use fairdraw_core::memory::{ensure_room, push};
use quick_xml::events::BytesStart;
use std::io::{Cursor, Write};
use zip::CompressionMethod::Stored;
use zip::write::SimpleFileOptions;

#[derive(Default)]
pub struct Parts {
    pub sheets: Vec<Sheet>,
    /// The part of each, which is empty if it has none.
    pub of_sheet: Vec<String>,
    /// Programs that cannot calculate store a made-up value, and ask for this.
    pub recalculate: bool,
    from_1904: bool,
    /// Those of the workbook's main part.
    links: Vec<Link>,
}

/// One part's reference to another.
struct Link {
    id: String,
    /// The last word of its type.
    kind: String,
    part: String,
}

pub fn is_set(tag: &BytesStart, name: &str) -> bool {
    matches!(attribute(tag, name).as_deref(), Some("1" | "true"))
}

impl Parts {
    pub fn find(package: &mut Package, watch: &mut Watch) -> Result<Self> {
        let links = links_of(package, "", watch)?;
        let main = links.iter().find(|link| link.kind == "officeDocument");
        let main = main.map_or("xl/workbook.xml", |link| &link.part);
        if main.ends_with(".bin") {
            return Err(Error::file(
                "is an .xlsb workbook. Save it as .xlsx or CSV.",
            ));
        }
        if links.is_empty() && !package.has(main) {
            return Err(no_workbook());
        }
        let mut parts = Self {
            links: links_of(package, main, watch)?,
            ..Self::default()
        };
        package.walk(main, watch, |node| {
            match node {
                Node::Open("sheet", tag) => parts.add_sheet(tag)?,
                Node::Open("calcPr", tag) => parts.recalculate = is_set(tag, "fullCalcOnLoad"),
                Node::Open("workbookPr", tag) => parts.from_1904 |= is_set(tag, "date1904"),
                _ => (),
            }
            Ok(())
        })?;
        match parts.sheets.is_empty() {
            true => Err(no_workbook()),
            false => Ok(parts),
        }
    }

    fn add_sheet(&mut self, tag: &BytesStart) -> Result<()> {
        let [name, id, state] = ["name", "id", "state"].map(|it| attribute(tag, it));
        let id = id.filter(|id| !id.is_empty());
        let link = self.links.iter().find(|link| Some(&link.id) == id.as_ref());
        let visible = match state.as_deref() {
            Some("hidden" | "veryHidden") => SheetVisible::Hidden,
            _ => SheetVisible::Visible,
        };
        // An old module of macros is listed as a sheet, with no link.
        if link.is_none() && id.is_some() && visible == SheetVisible::Visible {
            return Err(damaged("a sheet is missing"));
        }
        let link = link.filter(|link| link.kind == "worksheet");
        let typ = link.map_or(SheetType::ChartSheet, |_| SheetType::WorkSheet);
        let name = name.unwrap_or_default();
        push(&mut self.sheets, Sheet { name, typ, visible })?;
        let part = link.map(|link| link.part.clone());
        Ok(push(&mut self.of_sheet, part.unwrap_or_default())?)
    }

    /// An archive of the sheets, their text and their styles, under the usual names. calamine
    /// refuses much that has no bearing on the cells, such as headers whose times disagree.
    pub fn tidy_copy(&self, package: &mut Package) -> Result<Cursor<Vec<u8>>> {
        let mut copy = package.repacked()?;
        for kind in ["sharedStrings", "styles"] {
            let usual = format!("xl/{kind}.xml");
            let link = self.links.iter().find(|link| link.kind == kind);
            let part = link.map_or(&usual, |link| &link.part);
            ensure_room(4 * u128::from(package.size(part)))?;
            package.copy(part, &mut copy, &usual)?;
        }
        let (mut sheets, mut links) = (String::new(), String::new());
        for (i, part) in self.of_sheet.iter().enumerate() {
            if part.is_empty() {
                continue;
            }
            if self.of_sheet[..i].contains(part) || !package.has(part) {
                return Err(damaged("a sheet is missing"));
            }
            package.copy(part, &mut copy, &format!("xl/{i}.xml"))?;
            sheets += &format!("<sheet name='{i}' id='{i}'/>");
            links += &link_to(&i.to_string(), "worksheet", &format!("{i}.xml"));
        }
        let epoch = self.from_1904;
        let list = |links: &str| format!("<Relationships>{links}</Relationships>");
        let main = format!("<workbookPr date1904='{epoch}'/><sheets>{sheets}</sheets>");
        let written = [
            (
                "_rels/.rels",
                list(&link_to("a", "officeDocument", "xl/workbook.xml")),
            ),
            ("xl/_rels/workbook.xml.rels", list(&links)),
            ("xl/workbook.xml", format!("<workbook>{main}</workbook>")),
        ];
        for (name, text) in written {
            let options = SimpleFileOptions::default().compression_method(Stored);
            copy.start_file(name, options).map_err(damaged)?;
            copy.write_all(text.as_bytes()).map_err(damaged)?;
        }
        copy.finish().map_err(damaged)
    }

    /// The tables that a sheet declares.
    pub fn tables(
        &self,
        sheet: usize,
        package: &mut Package,
        watch: &mut Watch,
    ) -> Result<Vec<Table>> {
        let mut tables = Vec::new();
        for link in links_of(package, &self.of_sheet[sheet], watch)? {
            if link.kind == "table" && package.has(&link.part) {
                package.walk(&link.part, watch, |node| {
                    if let Node::Open("table", tag) = node {
                        tables.extend(table_of(tag));
                    }
                    Ok(())
                })?;
            }
        }
        Ok(tables)
    }
}

fn table_of(tag: &BytesStart) -> Option<Table> {
    let area = attribute(tag, "ref")?;
    let (from, to) = area.split_once(':')?;
    let (from, to) = (address_of(from)?, address_of(to)?);
    (from.0 <= to.0 && from.1 <= to.1).then(|| Table {
        name: attribute(tag, "displayName").unwrap_or_default(),
        rows: from.0..to.0 + 1,
        columns: from.1..to.1 + 1,
        header: number(tag, "headerRowCount") != Some(0),
        totals: number(tag, "totalsRowCount").is_some_and(|count: u32| count > 0),
    })
}

fn link_to(id: &str, kind: &str, part: &str) -> String {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    format!("<Relationship Id='{id}' Type='{TYPES}/{kind}' Target='{part}'/>")
}

fn links_of(package: &mut Package, part: &str, watch: &mut Watch) -> Result<Vec<Link>> {
    let (folder, name) = part.rsplit_once('/').unwrap_or(("", part));
    let (list, mut links) = (resolve(folder, &format!("_rels/{name}.rels")), Vec::new());
    if !package.has(&list) {
        return Ok(links);
    }
    package.walk(&list, watch, |node| {
        if let Node::Open("Relationship", tag) = node {
            let [id, kind, to] =
                ["Id", "Type", "Target"].map(|it| attribute(tag, it).unwrap_or_default());
            let kind = kind.rsplit('/').next().unwrap_or_default().into();
            let part = resolve(folder, &to.replace('\\', "/"));
            push(&mut links, Link { id, kind, part })?;
        }
        Ok(())
    })?;
    Ok(links)
}

/// The part that a path leads to from a `folder`.
fn resolve(folder: &str, path: &str) -> String {
    let from = if path.starts_with('/') { "" } else { folder };
    let mut steps = Vec::new();
    for step in from.split('/').chain(path.split('/')) {
        match step {
            "" | "." => (),
            ".." => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}
