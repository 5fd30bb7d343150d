//! Tells which cells of the code are text, by where the quotes stand.
//!
//! Only a run knows for sure, since any cell can be crossed from four sides. So quotes pair up
//! along their row, from the left, and those that are left over pair up along their column. A
//! language's other spans, such as comments, are found in the same pass, since they hide quotes.

use std::collections::BTreeMap;

use super::{Glyph, Inspect, Kind, Point, Rect};

/// Quotes are looked for this far around the cells in question.
const CONTEXT: Point = Point::new(512, 24);

/// The cells of `window` in reading order, with those of strings as [`Kind::Text`].
pub fn glyphs_with_strings(view: &dyn Inspect, window: Rect) -> Vec<Glyph> {
    let rows = |area: Rect| (area.min.y..=area.max.y).map(move |y| view.glyphs(area.min.x..=area.max.x, y));
    let mut glyphs: Vec<Glyph> = rows(window).flatten().collect();
    let quotes = view.layout().quotes;
    let around = Rect { min: window.min - CONTEXT, max: window.max + CONTEXT };
    let Some(around) = around.overlap(view.code_area()).filter(|_| !quotes.is_empty()) else { return glyphs };

    let mut mark = |min: Point, max: Point, kind: Kind| {
        for at in (Rect { min, max }).overlap(window).into_iter().flat_map(Rect::points) {
            let glyph = &mut glyphs[window.index_of(at)];
            glyph.kind = if glyph.kind == Kind::Blank { Kind::Blank } else { kind };
        }
    };
    let mut open_above = BTreeMap::new();
    for (y, row) in (around.min.y..).zip(rows(around)) {
        let mut start = 0;
        while let Some(skipped) = row[start..].iter().position(|glyph| glyph.kind != Kind::Blank) {
            start += skipped;
            let (glyph, at) = (row[start], Point::new(around.min.x + start as i64, y));
            let is_quote = quotes.contains(&glyph.symbol) && glyph.kind != Kind::Comment;
            let span = match is_quote {
                true => row[start + 1..]
                    .iter()
                    .position(|&other| other == glyph)
                    .map(|inside| (inside + 1, Kind::Text)),
                false => view.span_at(&row, start),
            };
            if let Some((length, kind)) = span {
                mark(at, at + Point::new(length as i64, 0), kind);
                start += length;
            } else if is_quote {
                match open_above.remove(&(at.x, glyph.symbol)) {
                    Some(top) => mark(top, at, Kind::Text),
                    None => _ = open_above.insert((at.x, glyph.symbol), at),
                }
            }
            start += 1;
        }
    }
    glyphs
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::case;

    fn text_of(name: &'static str, source: &str) -> String {
        let rig = case(name, source).open();
        let glyphs = glyphs_with_strings(rig.session.view(), rig.session.program().area());
        glyphs.iter().filter(|glyph| glyph.kind == Kind::Text).map(|glyph| glyph.symbol).collect()
    }

    #[test]
    fn strings_are_found_along_rows_and_columns() {
        assert_eq!(text_of("p.bf", r#"1"a,v"2"b"@""#), r#""a,v""b""#);
        assert_eq!(text_of("p.bf", "v\n\"1\nv2\n\"3\n@"), "\"v\"");
        assert_eq!(text_of("p.bf", "\"a\"\nv\n\"b\""), "\"a\"\"b\"");
        assert_eq!(text_of("p.2dl", "+wa\"vw~"), "wa\"vw");
        assert_eq!(text_of("p.piko", "#\"a;\"&;"), "\"a;\"");
        assert_eq!(text_of("p.b98", "'\"1;\";\"v\"@"), "'\"\"v\"");
    }
}
