//! The binary operators and what they compute.

use strum::{Display, EnumString};

/// Operators on 32-bit words. A final `U` means unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum BinaryOp {
    #[strum(serialize = "+")]
    Add,
    /// `left + 2 * right`.
    Add2,
    /// `left + 4 * right`.
    Add4,
    /// `left + 8 * right`.
    Add8,
    #[strum(serialize = "-")]
    Sub,
    #[strum(serialize = "*")]
    Mul,
    /// The high word of the unsigned product.
    MulHighU,
    #[strum(serialize = "/")]
    Div,
    DivU,
    #[strum(serialize = "%")]
    Rem,
    RemU,
    #[strum(serialize = "&")]
    And,
    #[strum(serialize = "|")]
    Or,
    #[strum(serialize = "^")]
    Xor,
    #[strum(serialize = "<<")]
    Shl,
    #[strum(serialize = ">>")]
    Shr,
    ShrU,
    /// Rotates right.
    Ror,
    /// Sign-extends as many low bits of the left operand as the right one says.
    Extend,
    #[strum(serialize = "==")]
    Eq,
    #[strum(serialize = "!=")]
    Ne,
    #[strum(serialize = "<")]
    Lt,
    #[strum(serialize = "<=")]
    Le,
    #[strum(serialize = ">")]
    Gt,
    #[strum(serialize = ">=")]
    Ge,
    LtU,
    LeU,
    GtU,
    GeU,
    /// A clue, as `+`: the left operand is an address that the program has cast to an integer.
    Cast,
    /// A clue: it gives the left operand, an index. That is at least 0 and less than the right one,
    /// wherever an access is made with it.
    Within,
}

impl BinaryOp {
    /// Wraps on overflow, and takes shift counts modulo 32. `None` is a division by zero.
    pub fn evaluate(self, left: i32, right: i32) -> Option<i32> {
        let (unsigned_left, unsigned_right) = (left as u32, right as u32);
        Some(match self {
            _ if self.divides() && right == 0 => return None,
            Self::Add | Self::Cast => left.wrapping_add(right),
            Self::Within => left,
            Self::Add2 => left.wrapping_add(right << 1),
            Self::Add4 => left.wrapping_add(right << 2),
            Self::Add8 => left.wrapping_add(right << 3),
            Self::Sub => left.wrapping_sub(right),
            Self::Mul => left.wrapping_mul(right),
            Self::MulHighU => ((u64::from(unsigned_left) * u64::from(unsigned_right)) >> 32) as i32,
            Self::Div => left.wrapping_div(right),
            Self::Rem => left.wrapping_rem(right),
            Self::DivU => (unsigned_left / unsigned_right) as i32,
            Self::RemU => (unsigned_left % unsigned_right) as i32,
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::Shl => left.wrapping_shl(unsigned_right),
            Self::Shr => left.wrapping_shr(unsigned_right),
            Self::ShrU => unsigned_left.wrapping_shr(unsigned_right) as i32,
            Self::Ror => left.rotate_right(unsigned_right),
            Self::Extend => {
                let unused = unsigned_right.wrapping_neg();
                left.wrapping_shl(unused).wrapping_shr(unused)
            }
            Self::Eq => (left == right).into(),
            Self::Ne => (left != right).into(),
            Self::Lt => (left < right).into(),
            Self::Le => (left <= right).into(),
            Self::Gt => (left > right).into(),
            Self::Ge => (left >= right).into(),
            Self::LtU => (unsigned_left < unsigned_right).into(),
            Self::LeU => (unsigned_left <= unsigned_right).into(),
            Self::GtU => (unsigned_left > unsigned_right).into(),
            Self::GeU => (unsigned_left >= unsigned_right).into(),
        })
    }

    /// The operator that adds `scale` times its right operand to its left, if there is one.
    pub fn scaled_add(scale: i32) -> Option<Self> {
        [Self::Add, Self::Add2, Self::Add4, Self::Add8]
            .into_iter()
            .find(|op| op.scale() == Some(scale))
    }

    /// For an addition, what it multiplies its right operand by.
    pub fn scale(self) -> Option<i32> {
        match self {
            Self::Add => Some(1),
            Self::Add2 => Some(2),
            Self::Add4 => Some(4),
            Self::Add8 => Some(8),
            _ => None,
        }
    }

    /// Whether it adds a multiple of its right operand, which is then an index.
    pub fn is_scaled_add(self) -> bool {
        matches!(self, Self::Add2 | Self::Add4 | Self::Add8)
    }

    pub fn is_comparison(self) -> bool {
        self.negated().is_some()
    }

    pub fn divides(self) -> bool {
        matches!(self, Self::Div | Self::DivU | Self::Rem | Self::RemU)
    }

    /// The comparison with the opposite result.
    pub fn negated(self) -> Option<Self> {
        use BinaryOp::*;
        partner(self, &[(Eq, Ne), (Lt, Ge), (Le, Gt), (LtU, GeU), (LeU, GtU)])
    }

    /// The operator that gives the same result with its operands exchanged.
    pub fn mirrored(self) -> Option<Self> {
        use BinaryOp::*;
        match self {
            Add | Mul | MulHighU | And | Or | Xor | Eq | Ne => Some(self),
            _ => partner(self, &[(Lt, Gt), (Le, Ge), (LtU, GtU), (LeU, GeU)]),
        }
    }
}

fn partner(op: BinaryOp, pairs: &[(BinaryOp, BinaryOp)]) -> Option<BinaryOp> {
    pairs.iter().find_map(|&(a, b)| if op == a { Some(b) } else { (op == b).then_some(a) })
}
