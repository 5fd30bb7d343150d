use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

fn rows(bytes: &[u8], unit: Unit) -> Vec<String> {
    Source::decode(bytes.to_vec()).listing(unit).rows().map(|(_, row)| row.iter().collect()).collect()
}

#[test]
fn encodings_and_line_ends_load_alike() {
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        "\u{feff}é€\r\n\r\nx\r\n".encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    for bytes in [
        "é€\n\nx".into(),
        "\u{feff}é€\r\rx\r".into(),
        b"\xe9\x80\n\nx\n".to_vec(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        assert_eq!(rows(&bytes, Unit::Character), ["é€", "", "x"]);
    }
}

#[test]
fn byte_cells_are_the_files_bytes_but_for_no_break_spaces() {
    assert_eq!(rows("à\u{a0}x".as_bytes(), Unit::Byte), ["\u{c3}\u{a0} x"]);
    assert_eq!(rows(b"\x80\xa0x", Unit::Byte), ["\u{80} x"]);
    assert_eq!(rows(b"\xff\xfe\xe0\0", Unit::Byte), ["\u{c3}\u{a0}"]);
}

#[test]
fn each_kind_of_warning_is_given_at_its_first_place() {
    let source = Source::decode("a\t\né\u{a0}\u{a0}\n\tb\tc".into());
    let places = |unit, columns_matter| {
        source.warnings(unit, columns_matter).into_iter().map(|(at, _)| at).collect::<Vec<_>>()
    };
    assert_eq!(places(Unit::Character, true), [Point::new(1, 1), Point::new(0, 2)]);
    assert_eq!(places(Unit::Byte, false), [Point::new(2, 1)]);
    assert!(Source::decode(b"1\0.\0@\0".to_vec()).warnings(Unit::Byte, true)[0].1.contains("UTF-16"));
}

#[test]
fn the_caret_stands_under_the_character_as_an_editor_counts_it() {
    let source = Source::decode("\n字\x1b!".into());
    assert_eq!(
        source.locate(Point::new(4, 1), Unit::Byte),
        ("2:3".to_owned(), Some("  字␛!\n     ^".to_owned()))
    );
    let long = Source::decode(format!("{}!{}", "a".repeat(5000), "b".repeat(5000)).into());
    let (place, excerpt) = long.locate(Point::new(5000, 0), Unit::Character);
    assert!(place == "1:5001" && excerpt.unwrap().len() < 160);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_edit_joins_rows_whatever_their_ends(text in "(a{0,2}(\r|\n|\r\n)){1,6}z", at in 0..3usize) {
        let (source, unit) = (Source::decode(text.clone().into()), Unit::Character);
        let (old, y) = (rows(text.as_bytes(), unit), at as i64);
        let after = |edited: Result<Vec<u8>, String>| rows(&edited.unwrap(), unit);
        let mut narrower = Vec::from_iter(old.iter().map(|row| row.get(1..).unwrap_or("").to_owned()));
        narrower.pop();
        prop_assert_eq!(after(source.without_column(0, unit)), narrower);
        if at + 1 < old.len() {
            prop_assert_eq!(after(source.without_row(y)), [&old[..at], &old[at + 1..]].concat());
            prop_assert_eq!(after(source.with_row(y)), [&old[..at], &[String::new()], &old[at..]].concat());
            let blanks = [(Point::new(0, y), ' '), (Point::new(1, y), ' ')];
            let cleared = [&old[..at], &[String::new()], &old[at + 1..]].concat();
            prop_assert_eq!(after(source.with_cells(&blanks, unit, Blanks::Trim)), cleared);
        }
    }
}

#[test]
fn an_edit_that_would_read_back_as_something_else_is_refused() {
    let source = |bytes: &[u8]| {
        let mut source = Source::decode(bytes.to_vec());
        source.skip_shebang(true);
        source
    };
    let put =
        |bytes, symbol| source(bytes).with_cells(&[(Point::ORIGIN, symbol)], Unit::Character, Blanks::Keep);
    assert!(put(b" !/1.@", '#').unwrap_err().contains("`#!` line"));
    assert!(source(b"v\n#!/").without_row(0).unwrap_err().contains("`#!` line"));
    assert!(source(b" #!/").without_column(0, Unit::Byte).unwrap_err().contains("`#!` line"));
    assert!(put(b"1.@", '\u{feff}').unwrap_err().contains("another encoding"));
    assert!(put(b"\xe9 \xc3\xa9", '1').unwrap_err().contains("another encoding"));
    assert_eq!(put(b"#!/bin/x\n !/", '#').unwrap(), b"#!/bin/x\n#!/");
}
