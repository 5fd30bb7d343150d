//! C's `printf` for one argument. The crates for it take neither numbers of 128 bits nor texts of cells.

const PERCENT: i64 = b'%' as i64;

/// C promises no more characters for one conversion.
const MAX_WIDTH: usize = 4095;

pub enum Argument {
    /// `bits` tells what a negative value is without its sign.
    Whole {
        value: i128,
        bits: u32,
    },
    Float(f64),
    Text(Vec<i64>),
}

/// What is wrong with a format, in words that follow "which".
type Fault = &'static str;

const MISFIT: Fault = "has no conversion for such a value";

/// What follows a `%`.
struct Conversion {
    flags: String,
    width: usize,
    precision: Option<usize>,
    letter: char,
}

pub fn formatted(mut format: &[i64], argument: Argument) -> Result<Vec<i64>, Fault> {
    let (mut text, mut argument) = (Vec::new(), Some(argument));
    while let Some(&cell) = format.split_off_first() {
        if cell != PERCENT || skip(&mut format, PERCENT) {
            text.push(cell);
        } else {
            let conversion = Conversion::read(&mut format)?;
            text.extend(conversion.apply(argument.take().ok_or("wants more than one value")?)?);
        }
    }
    Ok(text)
}

fn skip(format: &mut &[i64], wanted: i64) -> bool {
    format.first() == Some(&wanted) && format.split_off_first().is_some()
}

fn symbol_of(cell: i64) -> Option<char> {
    u8::try_from(cell).ok().map(char::from)
}

fn read_any_of(format: &mut &[i64], wanted: &str) -> String {
    let symbols = format.iter().map_while(|&cell| symbol_of(cell).filter(|&symbol| wanted.contains(symbol)));
    let text = String::from_iter(symbols);
    *format = &format[text.len()..];
    text
}

fn read_width(format: &mut &[i64]) -> Result<usize, Fault> {
    let width = format!("0{}", read_any_of(format, "0123456789")).parse().ok();
    width.filter(|&width| width <= MAX_WIDTH).ok_or("has a width or a precision above 4,095")
}

fn cells_of(text: &str) -> Vec<i64> {
    text.bytes().map(i64::from).collect()
}

impl Conversion {
    fn read(format: &mut &[i64]) -> Result<Self, Fault> {
        let (flags, width) = (read_any_of(format, "-+ #0"), read_width(format)?);
        let precision = skip(format, b'.'.into()).then(|| read_width(format)).transpose()?;
        // The argument knows its own size.
        read_any_of(format, "hlLqjzt");
        let letter = format.split_off_first().and_then(|&cell| symbol_of(cell)).ok_or(MISFIT)?;
        Ok(Conversion { flags, width, precision, letter })
    }

    fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    fn apply(&self, argument: Argument) -> Result<Vec<i64>, Fault> {
        let mut text = match (self.letter, argument) {
            ('s', Argument::Text(mut text)) => {
                text.truncate(self.precision.unwrap_or(usize::MAX));
                text
            }
            ('c', Argument::Whole { value, .. }) => vec![value as i64],
            ('d' | 'i' | 'u' | 'o' | 'x' | 'X', Argument::Whole { value, bits }) => {
                cells_of(&self.whole(value, bits))
            }
            ('e' | 'E' | 'f' | 'F' | 'g' | 'G', Argument::Float(number)) => cells_of(&self.float(number)),
            _ => return Err(MISFIT),
        };
        let blanks = std::iter::repeat_n(i64::from(b' '), self.width.saturating_sub(text.len()));
        let place = if self.has('-') { text.len() } else { 0 };
        text.splice(place..place, blanks);
        Ok(text)
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        match is_negative {
            true => "-",
            false if self.has('+') => "+",
            false if self.has(' ') => " ",
            false => "",
        }
    }

    /// Joins the parts of a number in the letter's case, with zeros between them where those are asked for.
    fn number(&self, prefix: &str, digits: &str, takes_zeros: bool) -> String {
        let is_filled = takes_zeros && self.has('0') && !self.has('-');
        let width = if is_filled { self.width.saturating_sub(prefix.len()) } else { 0 };
        let text = format!("{prefix}{digits:0>width$}");
        if self.letter.is_ascii_uppercase() { text.to_ascii_uppercase() } else { text }
    }

    fn whole(&self, value: i128, bits: u32) -> String {
        let unsigned = value as u128 & (u128::MAX >> (u128::BITS - bits));
        let (prefix, digits) = match self.letter {
            'd' | 'i' => (self.sign(value < 0), value.unsigned_abs().to_string()),
            'u' => ("", unsigned.to_string()),
            'o' => ("", format!("{unsigned:o}")),
            _ => (if self.has('#') && value != 0 { "0x" } else { "" }, format!("{unsigned:x}")),
        };
        let digits = digits.trim_start_matches('0');
        let octal_zero = usize::from(self.letter == 'o' && self.has('#'));
        let least = self.precision.unwrap_or(1).max(digits.len() + octal_zero);
        self.number(prefix, &format!("{digits:0>least$}"), self.precision.is_none())
    }

    fn float(&self, number: f64) -> String {
        // The sign of what is no number differs among processors.
        let (sign, size) = (self.sign(number.is_sign_negative() && !number.is_nan()), number.abs());
        if !size.is_finite() {
            return self.number(sign, if size.is_nan() { "nan" } else { "inf" }, false);
        }
        let (letter, precision) = (self.letter.to_ascii_lowercase(), self.precision.unwrap_or(6));
        let (mut digits, exponent) = match letter {
            'f' => (format!("{size:.precision$}"), None),
            'e' => scientific(size, precision),
            _ => general(size, precision.max(1) - 1),
        };
        if !digits.contains('.') {
            digits.extend(self.has('#').then_some('.'));
        } else if letter == 'g' && !self.has('#') {
            digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len());
        }
        digits.extend(exponent.map(|exponent| format!("e{exponent:+03}")));
        self.number(sign, &digits, true)
    }
}

/// The digits, with that many `places` after the point, and the exponent.
fn scientific(size: f64, places: usize) -> (String, Option<i32>) {
    let text = format!("{size:.places$e}");
    let (digits, exponent) = text.split_once('e').unwrap_or_default();
    (digits.to_owned(), exponent.parse().ok())
}

/// Like [`scientific`], but without an exponent where the digits can do without it.
fn general(size: f64, places: usize) -> (String, Option<i32>) {
    match scientific(size, places) {
        (_, Some(exponent)) if (-4..=places as i32).contains(&exponent) => {
            (format!("{size:.*}", (places as i32 - exponent) as usize), None)
        }
        with_exponent => with_exponent,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(format: &str, argument: Argument) -> Result<String, Fault> {
        Ok(formatted(&cells_of(format), argument)?.into_iter().filter_map(symbol_of).collect())
    }

    fn whole(value: i128) -> Argument {
        Argument::Whole { value, bits: 64 }
    }

    #[test]
    fn conversions_are_those_of_c() {
        for (format, argument, wanted) in [
            ("[%-4d] 5%%", whole(-7), "[-7  ] 5%"),
            ("%+05lld", whole(7), "+0007"),
            ("%06.3i", whole(7), "   007"),
            ("%.0d|", whole(0), "|"),
            ("%#06X", whole(255), "0X00FF"),
            ("%#o", whole(8), "010"),
            ("%x", whole(-1), "ffffffffffffffff"),
            ("%2c", whole(65), " A"),
            ("none", whole(1), "none"),
            ("%08.2f", Argument::Float(-1.005), "-0001.00"),
            ("%#.0f", Argument::Float(2.5), "2."),
            ("%.2E", Argument::Float(1234.5), "1.23E+03"),
            ("%g", Argument::Float(100_000.0), "100000"),
            ("%g", Argument::Float(999_999.9), "1e+06"),
            ("%g", Argument::Float(0.000_12), "0.00012"),
            ("%05f", Argument::Float(f64::INFINITY), "  inf"),
            ("%4.2s", Argument::Text(cells_of("abc")), "  ab"),
        ] {
            assert_eq!(text(format, argument).as_deref(), Ok(wanted), "{format}");
        }
    }

    #[test]
    fn what_c_leaves_undefined_is_refused() {
        for format in ["%", "%s", "%f", "%n", "%*d", "%d%d", "%4096d", "%.99999999999999999999d", "%é"] {
            assert!(text(format, whole(1)).is_err(), "{format}");
        }
    }
}
