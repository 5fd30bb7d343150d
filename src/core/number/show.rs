//! Numbers as text.

use dashu_base::{BitTest, UnsignedAbs};

use super::Number;

/// Whose way of printing floats a language follows. Whole numbers print alike in both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    JavaScript,
    Python,
}

/// Above this size, a brief form is worked out from the leading bits instead of all the digits.
const QUICK_BITS: usize = 1000;

impl Number {
    /// All the digits of a whole number; the nearest float of any other.
    pub fn show(&self, notation: Notation) -> String {
        match (self, notation) {
            (Number::Small(whole), _) => whole.to_string(),
            (Number::Big(ratio), _) if ratio.is_int() => ratio.numerator().to_string(),
            (_, Notation::JavaScript) => ryu_js::Buffer::new().format(self.to_f64()).to_owned(),
            (_, Notation::Python) => python_float(self.to_f64()),
        }
    }

    /// At most `room` characters where that is possible, rounding if it must. Quick at any size.
    pub fn brief(&self, notation: Notation, room: usize) -> String {
        if let Some(logarithm) = self.logarithm_if_huge() {
            let leading = 10f64.powf(logarithm.fract());
            return scientific(if self.is_negative() { -leading } else { leading }, logarithm as i32, room);
        }
        let whole = self.show(notation);
        if whole.len() <= room {
            return whole;
        }
        if !whole.contains('e') && whole.find('.').is_some_and(|point| point + 2 < room) {
            return format!("{}…", &whole[..room - 1]);
        }
        let rounded = format!("{:e}", self.to_f64());
        let Some((leading, power)) = rounded.split_once('e') else { return whole };
        match (leading.parse(), power.parse()) {
            (Ok(leading), Ok(power)) => scientific(leading, power, room),
            _ => whole,
        }
    }

    fn logarithm_if_huge(&self) -> Option<f64> {
        let Number::Big(ratio) = self else { return None };
        let bits = ratio.numerator().bit_len();
        (ratio.is_int() && bits > QUICK_BITS).then(|| {
            let dropped = bits - 64;
            let leading = (ratio.numerator() >> dropped).unsigned_abs().to_f64().value();
            leading.log10() + dropped as f64 * std::f64::consts::LOG10_2
        })
    }
}

fn scientific(leading: f64, power: i32, room: usize) -> String {
    let exponent = format!("e{power}");
    let decimals = room.saturating_sub(exponent.len() + 2 + usize::from(leading < 0.0)).min(5);
    format!("{leading:.decimals$}{exponent}")
}

/// As Python's `repr`: JavaScript's digits, laid out plain from 1e-4 up to 1e16. Rust's own digits
/// will not do, since they settle a tie between two shortest forms the other way.
fn python_float(float: f64) -> String {
    if !float.is_finite() || float == 0.0 {
        return format!("{float:?}").to_lowercase();
    }
    let sign = if float < 0.0 { "-" } else { "" };
    let plain = ryu_js::Buffer::new().format(float.abs()).to_owned();
    if (1e-4..1e16).contains(&float.abs()) {
        return format!("{sign}{plain}{}", if plain.contains('.') { "" } else { ".0" });
    }
    let (mantissa, exponent) = plain.split_once('e').unwrap_or((&plain, "0"));
    let (point, all) = (mantissa.find('.').unwrap_or(mantissa.len()), mantissa.replace('.', ""));
    let zeros = all.len() - all.trim_start_matches('0').len();
    let power = exponent.parse().unwrap_or(0) + point as i32 - zeros as i32 - 1;
    let (first, rest) = all.trim_matches('0').split_at(1);
    format!("{sign}{first}{}{rest}e{power:+03}", if rest.is_empty() { "" } else { "." })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_print_as_in_python_and_javascript() {
        for (float, python, javascript) in [
            (7.0 / 3.0, "2.3333333333333335", "2.3333333333333335"),
            (0.00001, "1e-05", "0.00001"),
            (0.0001, "0.0001", "0.0001"),
            (1.5e16, "1.5e+16", "15000000000000000"),
            (-690_074_189_108_877.0 - 0.25, "-690074189108877.2", "-690074189108877.2"),
            (1.25e-7, "1.25e-07", "1.25e-7"),
            (1e21, "1e+21", "1e+21"),
            (-0.0, "-0.0", "0"),
            (f64::INFINITY, "inf", "Infinity"),
            (f64::NAN, "nan", "NaN"),
        ] {
            assert_eq!(Number::Float(float).show(Notation::Python), python);
            assert_eq!(Number::Float(float).show(Notation::JavaScript), javascript);
        }
    }

    #[test]
    fn brief_forms_fit_their_room() {
        let brief = |digits: &str, decimals| {
            Number::from_digits(digits, decimals).unwrap().brief(Notation::Python, 9)
        };
        assert_eq!(brief("123456789", 0), "123456789");
        assert_eq!(brief("15511210043330985984000000", 0), "1.5511e25");
        assert_eq!(brief("23333333333", 10), "2.333333…");
        assert_eq!(brief(&format!("425{}", "0".repeat(5000)), 0), "4.25e5002");
    }
}
