//! The parts of the state that a step changes, and that a condition reads.

use crate::core::Target;
use crate::core::expr::{Expr, Family};

/// A set of the bits below.
pub type Parts = u16;

pub const IP: Parts = 1;
pub const STEP: Parts = 1 << 1;
pub const STACK: Parts = 1 << 2;
pub const DP: Parts = 1 << 3;
pub const OUTPUT: Parts = 1 << 4;
pub const ANY_CELL: Parts = 1 << 5;
/// A cell that a condition names by constant coordinates.
pub const WATCHED_CELL: Parts = 1 << 6;
pub const REGISTER: Parts = 1 << 7;
/// Which pointer has the turn.
pub const TURN: Parts = 1 << 8;

/// The parts whose change can change `expr`.
pub fn inputs_of(expr: &Expr) -> Parts {
    let mut parts = 0;
    expr.any(&mut |node| {
        parts |= match node {
            Expr::Step => STEP,
            Expr::Output => OUTPUT,
            Expr::Nesting | Expr::IsIdle | Expr::Read(Target::Ip(_) | Target::Heading | Target::Delta(_)) => {
                IP
            }
            Expr::Read(Target::Buried { .. }) => 0,
            Expr::Read(Target::IpId) => TURN,
            Expr::Read(Target::Code(_) | Target::Data(_)) => WATCHED_CELL,
            Expr::Read(Target::Dp(_)) => DP,
            // A register may tell which way the DP faces.
            Expr::Read(Target::Register { .. }) | Expr::Indexed(Family::Register(_), _) => REGISTER | DP,
            Expr::Read(_) | Expr::Indexed(Family::Stack, _) => STACK,
            Expr::Data => DP | ANY_CELL,
            Expr::Indexed(..) => ANY_CELL,
            _ => 0,
        };
        false
    });
    parts
}
