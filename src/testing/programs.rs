//! Random programs of every language, made so that most of them run for a while.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{Case, case};
use crate::lang::EXAMPLES;

fn rows(
    pieces: &'static [&'static str],
    per_row: std::ops::Range<usize>,
    height: std::ops::Range<usize>,
) -> impl Strategy<Value = String> {
    vec(vec(select(pieces), per_row).prop_map(|row| row.concat()), height).prop_map(|rows| rows.join("\n"))
}

/// A built-in example with a few cells changed, which gives long runs that then go astray.
fn mutated(extension: &'static str, alphabet: &'static str) -> impl Strategy<Value = String> {
    let sources: Vec<_> = EXAMPLES
        .iter()
        .filter(|example| example.name.ends_with(extension))
        .map(|example| example.source)
        .collect();
    let change = (any::<prop::sample::Index>(), select(alphabet.chars().collect::<Vec<_>>()));
    (select(sources), vec(change, 0..4)).prop_map(|(source, changes)| {
        let mut cells: Vec<char> = source.chars().collect();
        for (place, symbol) in changes {
            let cell = place.get_mut(&mut cells);
            *cell = if *cell == '\n' { '\n' } else { symbol };
        }
        cells.into_iter().collect()
    })
}

pub fn gemooy() -> impl Strategy<Value = Case> {
    // The ring of @ around the noise turns many an IP back that would leave.
    let walled = rows(&[" ", " ", " ", " ", "#", "#", "@", "x"], 9..10, 9..10).prop_map(|noise| {
        let inner = noise.lines().enumerate().map(|(y, row)| {
            format!("@@@{}{}{}@@@\n", &row[..4], if y == 4 { "$%" } else { "  " }, &row[4..])
        });
        let wall = format!("{}\n", "@".repeat(17)).repeat(3);
        format!("{wall}{}{wall}", inner.collect::<String>())
    });
    prop_oneof![walled, mutated(".gemooy", "  #@")].prop_map(|source| case("p.gemooy", source))
}

pub fn piko() -> impl Strategy<Value = Case> {
    const PIECES: &[&str] = &[
        " ", "1", "7", "+2", "-1", "*3", "/2", "/0", "_", "=", "&", "~", ":", "!", "\"ab\"", "'", "?<5?",
        "?=1?", "?!2?", "?", ">", "v", "<", "^", "|", "é",
    ];
    (rows(PIECES, 2..7, 1..5), select(&["", "", ";"][..]), select(&["standard", "playground"][..])).prop_map(
        |(source, end, dialect)| {
            case("p.piko", format!("#{source}{end}").replace("#!", "# !")).dialect(dialect)
        },
    )
}

pub fn gamaplee() -> impl Strategy<Value = Case> {
    const COMMANDS: &[&str] = &[
        "+",
        "+",
        "+++",
        "-",
        ">",
        "<",
        "^",
        "v",
        "v",
        "m",
        "M'",
        ")",
        "(',",
        "A.",
        "V,",
        "_",
        "?",
        ":",
        ";",
        "+.",
        "-.",
        "x",
        "F",
        "=",
        "<'",
        "|'",
        "f",
        "+'",
        "-'",
        "/",
        "%",
        "R",
        "n",
        "i",
        "I",
        "N",
        "o",
        "O'",
        "c",
        "\n",
        " # note\n",
    ];
    let brackets = select(
        &[
            ("[", "]"),
            ("[,", "]"),
            ("{", "}"),
            ("{'", "}"),
            ("{.", "}"),
            ("{,", "}"),
            ("1z", "2"),
            ("1Z", "2"),
        ][..],
    );
    let piece = select(COMMANDS).prop_map(String::from).prop_recursive(3, 30, 6, move |inner| {
        (brackets.clone(), vec(inner, 0..6))
            .prop_map(|((open, close), body)| format!("{open}{}{close}", body.concat()))
    });
    vec(piece, 1..10).prop_map(|pieces| case("p.gamaplee", format!("++:{}", pieces.concat())))
}

/// Nested loops as jumps whose scans turn, the way that converters lay them out.
fn looped_2dsolang() -> impl Strategy<Value = String> {
    let piece = select(&["+", "+", "-", "/", "\\", "+++", "/+\\", "\\-/", "&"][..])
        .prop_map(String::from)
        .prop_recursive(3, 24, 4, |inner| {
            (select(&["-", "-", "+", "---", "--", ""][..]), vec(inner, 0..4))
                .prop_map(|(count, body)| format!("({count}{})", body.concat()))
        });
    (vec(piece, 1..8), select(&["000", "000", "002"][..])).prop_map(|(pieces, goal)| {
        let (mut row, mut open, mut below) = (String::from("++/+++"), Vec::new(), vec![vec![' '; 700]; 8]);
        for symbol in pieces.concat().chars() {
            let end = row.len();
            match symbol {
                '(' => open.push(end),
                ')' => {
                    let (start, y) = (open.pop().unwrap(), 6 - 2 * open.len());
                    (below[y][end + 5], below[y][start], below[y + 1][start + 5], below[y + 1][end]) =
                        ('[', '{', ']', '{');
                }
                _ => {}
            }
            row += &match symbol {
                '(' => format!("|.{goal}}}"),
                ')' => format!("|:{goal}}}"),
                _ => symbol.to_string(),
            };
        }
        below.iter().fold(row, |text, cells| format!("{text}\n{}", String::from_iter(cells).trim_end()))
    })
}

pub fn twodsolang() -> impl Strategy<Value = Case> {
    const PIECES: &[&str] = &[
        "+",
        "+",
        "-",
        "/",
        "\\",
        "|",
        "|",
        "|-;000",
        "|+/+\\;007",
        "|/;000",
        "_",
        "=",
        ".002",
        ":001",
        ",#01",
        "g003",
        "L009",
        "&",
        "%",
        "'x'",
        "\"ab\"",
        "wa\\ww",
        "$001002000",
        "$002009001",
        "@001000",
        "!",
        "!001009",
        "?",
        "z",
        "s005",
        "n#00",
        "x003",
        "d002",
        "d#01",
        "p001",
        "S002#01",
        "*003",
        "i",
        ">",
        "v",
        "<",
        "^",
        "}",
        "]",
        "{",
        " ",
    ];
    let source =
        prop_oneof![3 => rows(PIECES, 3..12, 1..4), 3 => looped_2dsolang(), 1 => mutated(".2dl", "+-/\\|0 ")];
    let memory = select(&[None, None, Some(1), Some(2), Some(5), Some(513)][..]);
    (source, memory, select(&["standard", "standard", "standard", "original"][..])).prop_map(
        |(source, memory, dialect)| {
            let mut case = case("p.2dl", source).dialect(dialect);
            case.choices.memory = memory;
            case
        },
    )
}

pub fn befunge() -> impl Strategy<Value = Case> {
    const PIECES: &[&str] = &[
        "0",
        "1",
        "3",
        "9",
        "+",
        "-",
        "*",
        "/",
        "%",
        "!",
        "`",
        ":",
        ":",
        "\\",
        "$",
        ".",
        ",",
        "#",
        "g",
        "p",
        "&",
        "~",
        "_",
        "|",
        "?",
        ">",
        "v",
        "<",
        "^",
        " ",
        "\"a>\"",
        "\"",
        "20g1+20p",
        ":7%0p",
        "\"v\"31p",
        "\" \"31p",
        ":3%\"0\"+50p",
        "99**",
        "11g",
        "1-:#v_",
    ];
    let source = prop_oneof![3 => rows(PIECES, 3..14, 1..5), 1 => mutated(".bf", "0129+-:\\$p g><")];
    (source, select(&["", "", "@"][..]), select(&["standard", "wide"][..]))
        .prop_map(|(source, end, dialect)| case("p.bf", source + end).dialect(dialect))
}

/// A loop over the letters of two fingerprints, with operands of the shapes that they take.
fn fingerprinted() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    const NAMES: &[&str] = &[
        "GNIF", "TRPF", "HTMI", "RTSJ", "GNOL", "STES", "MRET", "HTRF", "NRTS", "ITRH", "ESAB", "PSPF",
    ];
    #[rustfmt::skip]
    const OPERANDS: &[&str] = &[
        "", "", "0", "1", "2", "02-", "n", ":", "122", "1223", "7122", "1004", "01043", "'C", "0\"d3%\"7", "0\"g%\"1",
        "0'a0'd", "88*:*:*:*2/:*2*", "37*y", "45*y", "#z&", "#z~",
    ];
    let piece = (select(OPERANDS), select(&b"ACDFGILMPRSUWXYZ"[..]));
    (select(NAMES), select(NAMES), vec(piece, 1..8)).prop_map(|(first, second, pieces)| {
        // The IP goes on to the next piece whether a letter reflects or not, and from the last to the first.
        let (mut row, mut below) = (String::new(), String::new());
        for (operands, letter) in pieces {
            row += &format!("{operands}#v{}>", char::from(letter));
            below += &format!("{} > ^", " ".repeat(operands.len()));
        }
        let margin = " ".repeat(17);
        format!("\"{first}\"4(\"{second}\"4(nv\n{margin}>{row}\n{margin} {below}")
    })
}

/// A loop, with a subroutine under it, of what the IR has beyond Befunge-93.
fn compiled_funge98() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    const STARTS: &[&str] = &["", "123", "1230{", "ff*:*9p", "7ff*0g", "\"RBUS\"4($$O0{", "9:k:"];
    const NAMES: &[&str] =
        &["HTRF", "HTRF", "RBUS", "RBUS", "SYOT", "LOOB", "AMOR", "HTRO", "UDOM", "HTMI", "PXIF"];
    /// Each is one of 0, 1 and 2 in turn, of which the compiler knows nothing.
    const VARYING: &str = "08g1+3%:08p";
    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "1", "f", ":", "\\", "$", "+", "1+", ":.", "n", "'?", "\"a b\"", "?+", "O", "R", "D", "N", "X", "M", "2P", "?P", "fP", "0L", "2L",
        "02-L", "?L", "?1-L", "0{", "2{", "?{", "0}", "1}", "?}", "01-}", "2{+1}", "1{:#z_1}", "0{2u02-u0}", "1u", "01-u", "3u", "03-u",
        "?1-u", "0k1", "3k:", "fk1", "fk$", "?k$", "2k\\", "2kO", "2kg", "?jzz", "10x", "?!0x", "021C", "020C", "02?C", "02J", "?9p", "?9g",
        ":?ff**9p", "?ff**9g", "1ff*:p", "ff*:g", "' ff*:p", "ff*:g1+:ff*:p", ":ff*g1+:ff*p", "'z?ff**1p", "' ff*1p", "9?f*f*P", "9?f*f*G",
        "\"HTRF\"4)", "\"AMOR\"4($$\"AMOR\"4)", "\"HTRF\"4($$", "?#z_", "fy",
    ];
    let row = |count: std::ops::Range<usize>| {
        vec(select(PIECES), count).prop_map(|pieces| pieces.concat().replace('?', VARYING))
    };
    (select(STARTS), select(NAMES), select(NAMES), row(1..9), row(0..3), select(&["0R", "1R", "1R"][..]))
        .prop_map(|(start, first, second, lap, subroutine, end)| {
            let start = format!("\"{first}\"4(\"{second}\"4(n{start}");
            format!("{start}v\n{}>{lap}\n{subroutine}{end}", " ".repeat(start.len()))
        })
}

/// Two to five pointers in loops of two rows each. They share a few cells, and write into each other's ways.
fn several_pointers() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "1", "1+", ":", "\\", "$", "+", "  ", ";x;", ":.", "n", "'a", "\"a  b\"", "O", "R", "D", "2P", "2L", "2k:", "0k1", "1jz", "2j  z",
        "0bg1+0bp", "0bg", ":3%0bp", "0bg2%#v_", ":#v_", "#v?", "' 93p", "'z93p", "' a2p", "'za2p", "1ff*:p", "ff*:g", "0{0}", "0bg3%jzz", "fy",
    ];
    let lap = vec(select(PIECES), 1..5).prop_map(|pieces| pieces.concat());
    (vec(lap, 2..6), select(&["", "", "5", "\"HTRF\"4("][..])).prop_map(|(laps, start)| {
        // Each `t` sends a child back to the `v` before it, and so down to a loop of its own.
        let mut rows = vec![format!("{start}{}v", "#vt".repeat(laps.len() - 1))];
        for (index, lap) in laps.iter().enumerate().rev() {
            let margin = " ".repeat(start.len() + 3 * index + usize::from(index + 1 < laps.len()));
            rows.push(format!("{margin}>{lap}v"));
            rows.push(format!("{margin}^{}<", lap.replace(|symbol| symbol != 'v', " ").replace('v', "<")));
        }
        rows.join("\n")
    })
}

pub fn funge98() -> impl Strategy<Value = Case> {
    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "0", "1", "3", "a", "f", "+", "-", "*", "/", "%", "!", "`", ":", ":", "\\", "$", ".", ",", "#", "g", "p", "_", "|", "?",
        ">", "v", "<", "^", " ", "  ", "z", "\"a  >\"", "\"", ";", ";2;", "'", "'v", "s ", "[", "]", "r", "w", "1j", "j", "11x", "21x",
        "20g1+20p", ":7%0p", "'v31p", "' 31p", ":3%'0+50p", "09g1+:09p", "1-:#v_", "#@&", "#z~", "n",
    ];
    #[rustfmt::skip]
    const RARER: &[&str] = &[
        "#vt", "t", "@", "0{", "2{", "1}", "}", "1u", "01-u", "2k:", "0k1", "k", "fy", "f2+y", "f4+y", "f9+y", "37*y", "0y",
        ":ff*0p", "' ff*0p", "'>0ff*p", "::ff**1p", "'<01-ff**0p", "ff*0g", "\"HTRF\"4(", "\"NRTS\"4(", "\"SYOT\"4(", "\"RBUS\"4(",
        "\"ITRH\"4(", "\"CFER\"4(", "\"PDPF\"4(", "\"VDNI\"4(", "\"HTRO\"4(", "\"SYOT\"4)", "#zA", "#zC", "#zD", "#zG", "#zL", "#zM",
        "#zO", "#zP", "#zR", "#zS", "#zT", "#zU", "#zV", "#zW",
    ];
    let mixed = vec(
        vec(prop_oneof![2 => select(PIECES), 1 => select(RARER)], 3..14).prop_map(|row| row.concat()),
        1..5,
    );
    let source = prop_oneof![
        2 => rows(PIECES, 3..14, 1..5),
        3 => mixed.prop_map(|rows| rows.join("\n")),
        2 => fingerprinted(),
        5 => compiled_funge98(),
        4 => several_pointers(),
        1 => mutated(".b98", "0129+-:\\$p g><t;"),
    ];
    (source, select(&["standard", "standard", "strict", "pyfunge"][..]))
        .prop_map(|(source, dialect)| case("p.b98", source).dialect(dialect))
}

pub fn fish() -> impl Strategy<Value = Case> {
    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "0", "1", "3", "f", "l", "l", ":", ":", "i", "+", "1+", "3-", "5*", ":*", "2,", ":4%-4,", "7%", "03-%", "l%", ":5=", ":l(", ")", "~", "$", "@",
        "}", "{", "r", "&", "&", "2[", "1[", "0[", "l[", "]", "3[r]", "2[&$&]", "l5)?]", "l7(?!~", "?", ":?", ":2%?!", "!", " ", "\"ab\"", "'", ":n", "a8*o", ":o",
        ">", "v", "<", "^", "/", "\\", "|", "_", "#", "x", "01.", "01-0g", "01-0g1+:01-0p", ":l0p", "'v'31p", "' '31p", ":3%'0'+50p", ":l9p", "l9g",
        ":lff*p", "0ff*g", ":l01-*2p", "0l1p", "i?;",
    ];
    let source = prop_oneof![5 => rows(PIECES, 3..12, 1..4).prop_map(|rows| format!("1234{rows}")), 1 => mutated(".fish", "0129+-:$@ }{r&><")];
    let stack = select(
        &[
            None,
            Some("5 -3 'abc'"),
            Some("1 2.5 9223372036854775807 4611686018427387904 7 8"),
            Some(
                "'a stack that is longer than any that is compiled, and long enough to have a part that is frozen'",
            ),
        ][..],
    );
    (source, select(&["standard", "standard", "golf"][..]), stack).prop_map(|(source, dialect, stack)| {
        let mut case = case("p.fish", source).dialect(dialect);
        case.choices.stack = stack.map(String::from);
        case
    })
}

pub fn hexagony() -> impl Strategy<Value = Case> {
    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        ".", ".", ".", "1", "7", "99", ")", ")", "(", "(", "~", "+", "-", "*", "}3':", "}2'%", "{", "}", "\"", "'", "=", "{=", "^", "&", ",", "?", ";", "!", "$",
        "]", "[", "#", "/", "\\", "_", "|", "<", ">", "<", ">", "a", "é",
    ];
    prop_oneof![5 => rows(PIECES, 1..9, 1..6), 1 => mutated(".hxg", ".)(<>]{")]
        .prop_map(|source| case("p.hxg", source))
}

/// The values at which arithmetic, cells and the torus have their edges.
pub const EDGES: [i64; 16] =
    [0, 1, -1, 2, 10, 34, 79, 80, 127, 128, -129, 1 << 32, -(1 << 40), i64::MAX - 1, i64::MAX, i64::MIN];

/// A loop over values that it has read, so that the compiler cannot know them.
fn befunge_at_the_edges() -> impl Strategy<Value = Case> {
    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "09g", "19g", "29g", "39g", "09g", "19g", ":09p", "19p", "+", "-", "*", "/", "%", "`", "!", "1+", "1-", "01-", "7*",
        "55+/", "4%", "01-/", "01-%", ":", "\\", "$", "g", "p", "4%9g", "4%9p", "0p", ".", ",", "::::::::", "$$$$$$", "#v_",
        "!#v_", "\"x\"", "\"+\"\\2%2*+42p", ":62p",
    ];
    (vec(select(PIECES), 2..14), vec(select(&EDGES[..]), 4), select(&["standard", "wide", "wide"][..]))
        .prop_map(|(pieces, values, dialect)| {
            let (body, input) = (pieces.concat(), values.iter().map(|value| format!("{value} ")));
            let source =
                format!("&09p&19p&29p&39pv\nv{}<\n>{body}v\n^{}", " ".repeat(15), "<".repeat(body.len() + 1));
            case("p.bf", source).dialect(dialect).input(input.collect::<String>())
        })
}

fn with_input_and_seed(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    let input = vec(select(&["3 ", "12\n", "-4 ", "2.5 ", "7", "0\r\n", "+", "v", "é"][..]), 0..30);
    (cases, input, 0..4u64).prop_map(|(case, input, seed)| Case { seed, ..case.input(input.concat()) })
}

/// Of the languages that have a fast path.
pub fn compiled() -> impl Strategy<Value = Case> {
    prop_oneof![3 => with_input_and_seed(prop_oneof![gemooy(), twodsolang(), befunge(), funge98(), fish(), hexagony()]), 1 => befunge_at_the_edges()]
}

pub fn any_language() -> impl Strategy<Value = Case> {
    with_input_and_seed(prop_oneof![
        gemooy(),
        piko(),
        gamaplee(),
        twodsolang(),
        befunge(),
        funge98(),
        fish(),
        hexagony()
    ])
}
