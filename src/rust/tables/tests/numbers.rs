//! Numbers as spreadsheets write them.

use fairdraw_tables::delimited::{Decimal, Numbers, Sense};

#[test]
fn each_text_has_its_value_under_each_mark() {
    let cases = include_str!("../../../../tests/testthat/fixtures/numbers.json");
    let cases: Vec<(String, Option<f64>, Option<f64>)> = serde_json::from_str(cases).unwrap();
    for (text, point, comma) in cases {
        let read = [Decimal::Point, Decimal::Comma].map(|mark| mark.parse(&text));
        assert_eq!(read, [point, comma], "{text}");
    }
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn short_numbers_are_rounded_correctly(text in "[0-9]{1,9}(\\.[0-9]{0,9})?") {
        assert_eq!(Decimal::Point.parse(&text), text.parse().ok());
        assert_eq!(Decimal::Comma.parse(&text.replace('.', ",")), text.parse().ok());
    }
}

/// The values of `cells`, which are followed by a row that is left out.
fn read(cells: &[&str], counts: bool, commas: bool) -> Result<Vec<f64>, String> {
    let mut numbers = Numbers::new(1, None).of(if counts {
        Sense::Counts
    } else {
        Sense::Amounts
    });
    for (i, cell) in cells.iter().chain(&["1,5 Ft"]).enumerate() {
        numbers
            .add(i, 0, cell, || format!("Row {i}").into())
            .unwrap();
    }
    let read = numbers.finish(cells.len(), commas, "Pass `dec`.");
    read.map(|mut read| read.1.remove(0))
        .map_err(|error| error.to_string())
}

fn asks(read: Result<Vec<f64>, String>) -> bool {
    read.is_err_and(|message| message.ends_with("thousands. Pass `dec`."))
}

#[test]
fn a_column_has_one_currency() {
    let mixed = read(&["$5", "6", "-", "7 \u{20ac}"], false, true).unwrap_err();
    assert!(mixed.starts_with("Row 3 ") && mixed.contains("another currency than the \"$\""));
    assert_eq!(
        read(&["$5", "6", "-", "($7)"], false, true),
        Ok(vec![5.0, 6.0, 0.0, -7.0])
    );
}

#[test]
fn a_count_is_not_a_fraction() {
    for commas in [true, false] {
        assert_eq!(read(&["1,200", "60"], true, commas), Ok(vec![1200.0, 60.0]));
        assert_eq!(read(&["1.200"], true, commas), Ok(vec![1200.0]));
        assert_eq!(read(&["1,000", "60"], true, commas), Ok(vec![1000.0, 60.0]));
        assert!(asks(read(&["1,000", "60,000"], true, commas)));
        assert!(asks(read(&["1,200", "60"], false, commas)));
        assert!(asks(read(&["2.000", "3.000"], true, commas)));
    }
}

#[test]
fn money_that_could_be_thousands_is_settled_only_by_its_sign() {
    assert_eq!(read(&["$1,200", "$6"], false, false), Ok(vec![1200.0, 6.0]));
    assert!(asks(read(&["$1.200", "$6"], false, true)));
    assert!(asks(read(&["1,599 \u{20ac}"], false, true)));
}
