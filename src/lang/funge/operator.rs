//! The arithmetic that both Funges have.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Greater,
}

impl Operator {
    #[inline(always)]
    pub fn of(symbol: u8) -> Option<Self> {
        Some(match symbol {
            b'+' => Operator::Add,
            b'-' => Operator::Subtract,
            b'*' => Operator::Multiply,
            b'/' => Operator::Divide,
            b'%' => Operator::Remainder,
            b'`' => Operator::Greater,
            _ => return None,
        })
    }

    pub fn sign(self) -> char {
        ['+', '-', '*', '/', '%', '`'][self as usize]
    }

    /// "6 × 7"
    pub fn in_words(self, a: i64, b: i64) -> String {
        format!("{a} {} {b}", ["+", "-", "×", "÷", "mod", ">"][self as usize])
    }

    #[inline(always)]
    pub fn apply(self, a: i64, b: i64) -> i64 {
        match self {
            Operator::Add => a.wrapping_add(b),
            Operator::Subtract => a.wrapping_sub(b),
            Operator::Multiply => a.wrapping_mul(b),
            Operator::Divide | Operator::Remainder if b == 0 => 0,
            Operator::Divide => a.wrapping_div(b),
            Operator::Remainder => a.wrapping_rem(b),
            Operator::Greater => i64::from(a > b),
        }
    }
}
