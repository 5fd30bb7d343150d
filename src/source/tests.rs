use super::*;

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
