//! The zip archive of XML parts that an .xlsx or .ods file is.

use super::book::{damaged, protected};
use crate::text::{Zip, member, open_zip, zip_error};
use crate::{Error, Result, Watch};
use fairdraw_core::memory::reserved;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;
use std::io::{BufReader, Cursor, Read};
use std::path::Path;
use zip::ZipWriter;

/// The most bytes that a workbook may unpack to.
const MAX_UNPACKED: u64 = 1 << 31;

/// A step through an XML part. Names are without their prefixes.
pub enum Node<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub struct Package {
    zip: Zip,
    /// The place of each part, by its [`plain`] name.
    places: FxHashMap<String, usize>,
}

/// Some programs write a name in another case, or with backslashes.
fn plain(name: &str) -> String {
    let name = name.replace('\\', "/");
    name.trim_start_matches('/').to_ascii_lowercase()
}

/// An archive that is being made in memory.
pub type Repacked = ZipWriter<Cursor<Vec<u8>>>;

impl Package {
    /// Checks the size and checksum of every part. calamine stops short of a part's end, and so
    /// would not notice damage.
    pub fn open(path: &Path, watch: &mut Watch) -> Result<Self> {
        let mut zip = open_zip(path)?;
        let (mut total, mut places) = (0u64, FxHashMap::default());
        for i in 0..zip.len() {
            let part = zip.by_index_raw(i).map_err(zip_error)?;
            if part.encrypted() {
                return Err(protected());
            }
            let name = plain(&String::from_utf8_lossy(part.name_raw()));
            if places.insert(name, i).is_some() {
                return Err(damaged("two of its parts have one name"));
            }
            total = total.saturating_add(part.size());
        }
        if total > MAX_UNPACKED {
            return Err(Error::file(
                "is a workbook that unpacks to more than 2 GiB, the limit. Save the sheet \
                 as CSV.",
            ));
        }
        let mut buffer = vec![0; 1 << 16];
        for i in 0..zip.len() {
            let mut part = member(&mut zip, i)?;
            let mut rest = part.size();
            while let count @ 1.. = part.read(&mut buffer).map_err(damaged)? {
                let longer = || damaged("a part is longer than it says");
                rest = rest.checked_sub(count as u64).ok_or_else(longer)?;
                watch.tick(count / 8)?;
            }
        }
        Ok(Self { zip, places })
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.places.get(&plain(name)).copied()
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// The unpacked size of a part, or 0 if there is none.
    pub fn size(&mut self, name: &str) -> u64 {
        let part = self.find(name).and_then(|i| self.zip.by_index_raw(i).ok());
        part.map_or(0, |part| part.size())
    }

    /// Copies a part, if it is there, into another archive under a `new` name. It stays packed.
    pub fn copy(&mut self, name: &str, to: &mut Repacked, new: &str) -> Result<()> {
        let Some(index) = self.find(name) else {
            return Ok(());
        };
        let part = self.zip.by_index_raw(index).map_err(zip_error)?;
        to.raw_copy_file_rename(part, new).map_err(damaged)
    }

    /// An empty archive with room for a copy of every part.
    pub fn repacked(&mut self) -> Result<Repacked> {
        let mut size = 1u64 << 16;
        for i in 0..self.zip.len() {
            let part = self.zip.by_index_raw(i).map_err(zip_error)?;
            size = size.saturating_add(part.compressed_size().saturating_add(1024));
        }
        let (mut bytes, size) = (Vec::new(), size.min(2 * MAX_UNPACKED) as usize);
        reserved::<u8>(bytes.try_reserve(size), size)?;
        Ok(ZipWriter::new(Cursor::new(bytes)))
    }

    /// Shows `visit` all of a part.
    pub fn walk(
        &mut self,
        name: &str,
        watch: &mut Watch,
        mut visit: impl FnMut(Node) -> Result<()>,
    ) -> Result<()> {
        self.walk_with(name, watch, &mut |node, _| visit(node))
    }

    /// The same, for a `visit` that may take long itself.
    pub fn walk_with(
        &mut self,
        name: &str,
        watch: &mut Watch,
        visit: &mut dyn FnMut(Node, &mut Watch) -> Result<()>,
    ) -> Result<()> {
        let index = self.find(name);
        let index = index.ok_or_else(|| damaged(format!("it has no {name}")))?;
        let part = member(&mut self.zip, index)?;
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(part));
        reader.config_mut().expand_empty_elements = true;
        let (mut buffer, mut depth) = (Vec::new(), 0usize);
        loop {
            buffer.clear();
            let mut visit = |node: Node| visit(node, watch);
            match reader.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Start(tag) => {
                    depth += 1;
                    visit(Node::Open(tag.local_name().as_ref(), &tag))?
                }
                Event::End(tag) => {
                    depth = depth.saturating_sub(1);
                    visit(Node::Close(tag.local_name().as_ref()))?
                }
                Event::Text(text) => visit(Node::Text(&text.xml10_content()))?,
                Event::CData(text) => visit(Node::Text(&text.xml10_content()))?,
                Event::GeneralRef(name) => {
                    let reference = format!("&{};", &*name);
                    visit(Node::Text(&unescape(&reference).unwrap_or_default()))?;
                }
                Event::Eof if depth == 0 => return Ok(()),
                Event::Eof => return Err(damaged(format!("{name} is cut short"))),
                _ => (),
            }
            watch.tick(8)?;
        }
    }
}

/// The values of the attributes with this name after their prefix.
pub fn attributes<'a>(tag: &'a BytesStart, name: &'a str) -> impl Iterator<Item = String> + 'a {
    let mut all = tag.attributes();
    all.with_checks(false);
    let all = all.map_while(std::result::Result::ok);
    let found = all.filter(move |it| it.key.local_name().as_ref() == name);
    found.filter_map(|it| unescape(&it.value).ok().map(String::from))
}

/// The first of those.
pub fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    attributes(tag, name).next()
}

/// That as a number.
pub fn number<T: std::str::FromStr>(tag: &BytesStart, name: &str) -> Option<T> {
    attribute(tag, name)?.trim().parse().ok()
}
