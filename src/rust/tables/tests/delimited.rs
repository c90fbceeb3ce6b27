//! Random tables in random dialects, whole and damaged.

mod common;

use common::{Trickle, seeded};
use fairdraw_tables::Result;
use fairdraw_tables::delimited::{Header, Options, Records, Wanted, layout, scan};
use fairdraw_tables::inspection::{File, Listing};
use fairdraw_tables::text::{Decoder, Input, encoding_for, with_bytes};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use std::io::Write;

type Table = Vec<Vec<String>>;

#[derive(Debug, Clone)]
struct Dialect {
    separator: u8,
    ending: &'static str,
    quote_all: bool,
    top: &'static str,
    blank_rows: Vec<(Index, bool)>,
    final_ending: bool,
    encoding: u8,
    gzip: bool,
}

fn dialect() -> impl Strategy<Value = Dialect> {
    let tops = vec![
        "",
        "",
        "sep=?\n",
        "Claims paid in March\n\n",
        "\n\n",
        "Claims, 2024\n\n",
    ];
    let blank_rows = prop::collection::vec(any::<(Index, bool)>(), 0..3);
    let text = (
        select(&b",;\t|"[..]),
        select(vec!["\n", "\r\n", "\r"]),
        select(tops),
        blank_rows,
    );
    (text, any::<[bool; 3]>(), 0..4u8).prop_map(
        |((separator, ending, top, blank_rows), flags, encoding)| Dialect {
            separator,
            ending,
            top,
            blank_rows,
            quote_all: flags[0],
            final_ending: flags[1],
            gzip: flags[2],
            encoding,
        },
    )
}

/// A header, and records that each have an id and then anything.
fn table() -> impl Strategy<Value = Table> {
    let cell = "[a-c0-9 ,;|\t\"'\r\n\u{eb}\u{1f600}.]{0,6}";
    (1..5usize).prop_flat_map(move |others| {
        prop::collection::vec(prop::collection::vec(cell, others), 4..40).prop_map(move |rows| {
            let header = (0..=others).map(|i| format!("name {}", char::from(b'a' + i as u8)));
            let rows = (1..)
                .zip(rows)
                .map(|(i, row)| [vec![format!("{i:03}")], row].concat());
            std::iter::once(header.collect()).chain(rows).collect()
        })
    })
}

fn write(table: &Table, dialect: &Dialect) -> Vec<u8> {
    let separator = char::from(dialect.separator).to_string();
    let line = |row: &Vec<String>| {
        let style =
            [csv::QuoteStyle::Necessary, csv::QuoteStyle::Always][usize::from(dialect.quote_all)];
        let mut builder = csv::WriterBuilder::new();
        let mut writer = builder
            .delimiter(dialect.separator)
            .quote_style(style)
            .from_writer(Vec::new());
        writer.write_record(row).unwrap();
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        text.strip_suffix('\n').unwrap().to_owned()
    };
    let mut lines: Vec<String> = table.iter().map(line).collect();
    for (place, padded) in &dialect.blank_rows {
        let blank = separator.repeat(usize::from(*padded) * (table[0].len() - 1));
        lines.insert(1 + place.index(lines.len()), blank);
    }
    let top = dialect
        .top
        .replace('?', &separator)
        .replace('\n', dialect.ending);
    let text = top
        + &lines.join(dialect.ending)
        + if dialect.final_ending {
            dialect.ending
        } else {
            ""
        };
    let marked = format!("\u{feff}{text}");
    let bytes: Vec<u8> = match dialect.encoding {
        0 => text.into(),
        1 => marked.into(),
        2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    };
    if !dialect.gzip {
        return bytes;
    }
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(&bytes).unwrap();
    packed.finish().unwrap()
}

fn pass<T>(bytes: &[u8], chunk: usize, read: impl FnOnce(&mut Records) -> Result<T>) -> Result<T> {
    with_bytes(Input::Stream(Box::new(Trickle(bytes, chunk))), |bytes| {
        let on_read = &mut |_| Ok(());
        read(&mut Records::new(&mut Decoder::new(
            bytes,
            encoding_for(None)?,
            on_read,
        )))
    })
}

/// The header and every `step`th record.
fn read(bytes: &[u8], chunk: usize, step: usize, options: &Options) -> Result<Table> {
    let (layout, scan) = pass(bytes, chunk, |records| {
        let layout = layout(records, options)?;
        let wanted = Wanted {
            extract: true,
            hashes: true,
            ..Wanted::default()
        };
        let scan = scan(records, &layout, options, &wanted)?;
        // Whatever the rules find, they must not panic.
        let file = File {
            layout: &layout,
            options,
        };
        file.inspect_top(&[])?;
        file.inspect_rows(&scan, Some(Listing::Units), &|_| Ok(None), &[])?;
        scan.ragged.clone().map_or(Ok((layout, scan)), Err)
    })?;
    let rows: Vec<i32> = (1..=scan.records as i32).step_by(step).collect();
    let columns = pass(bytes, chunk, |records| {
        scan.index.fetch(records, &rows, scan.columns)
    })?;
    let mut table = vec![Vec::new(); rows.len()];
    for column in &columns {
        for (row, cell) in table.iter_mut().zip(column.iter()) {
            row.push(String::from_utf8(cell.into()).unwrap());
        }
    }
    Ok([vec![layout.names], table].concat())
}

/// The rows of `text` as the specification has them, a character at a time, or `None` if a quote
/// is never closed.
fn specified_rows(text: &str, spaced: bool) -> Option<Table> {
    let (mut rows, mut row, mut rest) = (Table::new(), Vec::new(), text);
    loop {
        if spaced && !row.is_empty() && rest.trim_start_matches(' ').starts_with('"') {
            rest = rest.trim_start_matches(' ');
        }
        let mut pieces = Vec::new();
        while let Some(inside) = rest.strip_prefix('"') {
            let (piece, after) = inside.split_once('"')?;
            pieces.push(piece);
            rest = after;
        }
        let (plain, after) = rest.split_at(rest.find([',', '\r', '\n']).unwrap_or(rest.len()));
        row.push(pieces.join("\"") + plain);
        if !after.starts_with(',') {
            rows.push(std::mem::take(&mut row));
        }
        if after.is_empty() {
            rows.retain(|row| row.concat().contains(|c| c > ' ' && c != '\u{a0}'));
            return Some(rows);
        }
        rest = &after[1..];
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, ..seeded() })]

    #[test]
    fn a_table_reads_back_whole(table in table(), dialect in dialect(), chunk in 1..90usize) {
        prop_assert_eq!(read(&write(&table, &dialect), chunk, 1, &Options::default()), Ok(table));
    }

    #[test]
    fn damaged_bytes_give_a_table_or_a_message(
        table in table(),
        dialect in dialect(),
        damage in prop::collection::vec((any::<Index>(), select(&b"\",;\r\n\0\xff a"[..])), 1..6),
        end: Index,
    ) {
        let whole = write(&table, &dialect);
        let mut bytes = whole.clone();
        for (place, byte) in damage {
            *place.get_mut(&mut bytes) = byte;
        }
        for bytes in [&bytes[..], &whole[..end.index(whole.len())]] {
            match read(bytes, 4096, 1, &Options::default()) {
                Ok(read) => prop_assert!(read.len() <= bytes.len().max(table.len())),
                Err(error) => prop_assert!(error.to_string().contains("the file")),
            }
        }
    }

    #[test]
    fn a_settled_reading_follows_the_specification(
        text in "(a|bc|,|,|\n|\r\n|\r| |\u{a0}|\"|,\"x,\"|, \"y\n\"|\"\"){0,150}",
        spaced: bool,
        chunk in 1..300usize,
    ) {
        const COLUMNS: usize = 5;
        let options = Options {
            separator: Some(Some(b',')),
            spaced,
            header: Header::Rows(0),
            settled: Some(COLUMNS),
            ..Options::default()
        };
        let fit = |mut row: Vec<String>| {
            let beyond = row.get(COLUMNS..).unwrap_or_default().concat();
            row.resize(COLUMNS, String::new());
            (!beyond.contains(|c| c > ' ' && c != '\u{a0}')).then_some(row)
        };
        let expected = specified_rows(&text, spaced).and_then(|rows| rows.into_iter().map(fit).collect());
        let read = read(text.as_bytes(), chunk, 1, &options).ok().map(|table| table[1..].to_vec());
        prop_assert_eq!(read, expected);
    }

    #[test]
    fn any_short_text_gives_a_table_or_a_message(text in "[a1,;\"\n\r :]{0,14}") {
        if let Err(error) = read(text.as_bytes(), 4096, 1, &Options::default()) {
            prop_assert!(error.to_string().contains("the file"));
        }
    }
}

#[test]
fn the_index_leads_to_the_right_records() {
    let record = |i: usize| vec![i.to_string(), format!("line one\r\nline \"{i}\"")];
    let table: Table = [vec!["id".into(), "note".into()]]
        .into_iter()
        .chain((1..30_000).map(record))
        .collect();
    let dialect = Dialect {
        separator: b';',
        ending: "\r\n",
        quote_all: false,
        top: "",
        blank_rows: Vec::new(),
        final_ending: true,
        encoding: 2,
        gzip: false,
    };
    for step in [1, 7, 4999] {
        let expected: Table = table[..1]
            .iter()
            .chain(table[1..].iter().step_by(step))
            .cloned()
            .collect();
        assert_eq!(
            read(&write(&table, &dialect), 50_001, step, &Options::default()),
            Ok(expected)
        );
    }
}
