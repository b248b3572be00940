//! C's types, laid out as ILP32.

use crate::diagnostics::Refusal;
use crate::source::{Name, Span};
use cranelift_entity::{PrimaryMap, entity_impl};
use quadc_midend::tac::{BinaryOp, FloatOp};
use std::rc::Rc;
use strum::Display;

#[derive(Clone, Copy, Debug, PartialEq, Display)]
#[strum(serialize_all = "title_case")]
#[expect(
    clippy::enum_variant_names,
    reason = "the variants are the names that C gives these types"
)]
pub enum Int {
    Bool,
    Char,
    SignedChar,
    UnsignedChar,
    Short,
    UnsignedShort,
    Int,
    UnsignedInt,
    Long,
    UnsignedLong,
    LongLong,
    UnsignedLongLong,
}

impl Int {
    pub fn size(self) -> u32 {
        match self {
            Self::Bool | Self::Char | Self::SignedChar | Self::UnsignedChar => 1,
            Self::Short | Self::UnsignedShort => 2,
            Self::LongLong | Self::UnsignedLongLong => 8,
            _ => 4,
        }
    }

    pub fn is_signed(self) -> bool {
        matches!(
            self,
            Self::Char | Self::SignedChar | Self::Short | Self::Int | Self::Long | Self::LongLong
        )
    }

    pub fn unsigned(self) -> Self {
        match self {
            Self::Char | Self::SignedChar => Self::UnsignedChar,
            Self::Short => Self::UnsignedShort,
            Self::Int => Self::UnsignedInt,
            Self::Long => Self::UnsignedLong,
            Self::LongLong => Self::UnsignedLongLong,
            _ => self,
        }
    }

    pub fn promoted(self) -> Self {
        if self.size() < 4 { Self::Int } else { self }
    }

    /// The usual arithmetic conversions.
    pub fn common(self, other: Self) -> Self {
        let rank = |int: Self| {
            [Self::UnsignedInt, Self::UnsignedLong, Self::UnsignedLongLong]
                .iter()
                .position(|&it| it == int.unsigned())
        };
        // Nothing is computed in less than an `int`. Then the type of higher rank wins.
        let (a, b) = (self.promoted(), other.promoted());
        let (lower, higher) = if rank(a) <= rank(b) { (a, b) } else { (b, a) };
        // If that cannot hold all the values of an unsigned operand, its unsigned form is taken.
        if lower.is_signed() || lower.size() < higher.size() { higher } else { higher.unsigned() }
    }

    /// A number converted to this type. An `unsigned long long` keeps its bits.
    pub fn wrap(self, number: i64) -> i64 {
        let unused = 64 - 8 * self.size();
        match self {
            Self::Bool => (number != 0).into(),
            // Shifting up and back fills the unused bits with the sign, or with zeros.
            _ if self.is_signed() => number << unused >> unused,
            _ => ((number << unused) as u64 >> unused) as i64,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Float {
    Single,
    Double,
    /// A type of its own, with the values of `double`, as on 32-bit Arm.
    LongDouble,
}

impl Float {
    /// The operator of this type that corresponds to a signed one.
    pub fn operator(self, op: BinaryOp) -> FloatOp {
        let by_size = |single, double| if self == Self::Single { single } else { double };
        match op {
            BinaryOp::Add => by_size(FloatOp::SAdd, FloatOp::FAdd),
            BinaryOp::Sub => by_size(FloatOp::SSub, FloatOp::FSub),
            BinaryOp::Mul => by_size(FloatOp::SMul, FloatOp::FMul),
            BinaryOp::Div => by_size(FloatOp::SDiv, FloatOp::FDiv),
            BinaryOp::Eq => FloatOp::FEq,
            BinaryOp::Ne => FloatOp::FNe,
            BinaryOp::Lt => FloatOp::FLt,
            BinaryOp::Le => FloatOp::FLe,
            BinaryOp::Gt => FloatOp::FGt,
            BinaryOp::Ge => FloatOp::FGe,
            _ => unreachable!("the checker allows `{op}` on integers only"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RecordId(u32);
entity_impl!(RecordId, "record");

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: Kind,
    pub is_const: bool,
    pub is_volatile: bool,
    /// In bytes, where `_Alignas` or `aligned` has set it.
    pub alignment: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct Qualifiers {
    pub is_const: bool,
    pub is_volatile: bool,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Void,
    Int(Int),
    Float(Float),
    Pointer(Rc<Type>),
    /// Qualifiers are the element's.
    Array(Rc<Type>, Option<u32>),
    Record(RecordId),
    Function(Rc<Signature>),
}

#[derive(Debug)]
pub struct Signature {
    pub result: Type,
    /// `None` for `()`.
    pub params: Option<Vec<Type>>,
    pub is_variadic: bool,
}

impl From<Kind> for Type {
    fn from(kind: Kind) -> Self {
        Self { kind, is_const: false, is_volatile: false, alignment: None }
    }
}

impl From<Int> for Type {
    fn from(int: Int) -> Self {
        Kind::Int(int).into()
    }
}

impl From<Float> for Type {
    fn from(float: Float) -> Self {
        Kind::Float(float).into()
    }
}

impl Type {
    pub fn pointer_to(self) -> Self {
        Kind::Pointer(Rc::new(self)).into()
    }

    pub fn unqualified(&self) -> Self {
        self.kind.clone().into()
    }

    pub fn qualifiers(&self) -> Qualifiers {
        Qualifiers { is_const: self.is_const, is_volatile: self.is_volatile }
    }

    pub fn qualified(&self, added: Qualifiers) -> Self {
        match &self.kind {
            Kind::Array(element, length) if added.is_const || added.is_volatile => {
                let element = Rc::new(element.qualified(added));
                Self { kind: Kind::Array(element, *length), ..*self }
            }
            _ => Self {
                is_const: self.is_const || added.is_const,
                is_volatile: self.is_volatile || added.is_volatile,
                ..self.clone()
            },
        }
    }

    pub fn int(&self) -> Option<Int> {
        if let Kind::Int(int) = self.kind { Some(int) } else { None }
    }

    pub fn float(&self) -> Option<Float> {
        if let Kind::Float(float) = self.kind { Some(float) } else { None }
    }

    pub fn signature(&self) -> Option<&Rc<Signature>> {
        if let Kind::Function(signature) = &self.kind { Some(signature) } else { None }
    }

    pub fn pointee(&self) -> Option<&Type> {
        if let Kind::Pointer(pointee) = &self.kind { Some(pointee) } else { None }
    }

    pub fn record(&self) -> Option<RecordId> {
        if let Kind::Record(record) = self.kind { Some(record) } else { None }
    }

    pub fn is_void(&self) -> bool {
        matches!(self.kind, Kind::Void)
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self.kind, Kind::Int(_) | Kind::Float(_) | Kind::Pointer(_))
    }

    pub fn is_arithmetic(&self) -> bool {
        matches!(self.kind, Kind::Int(_) | Kind::Float(_))
    }

    /// Whether it is a 64-bit integer, which takes two registers.
    pub fn is_wide(&self) -> bool {
        self.int().is_some_and(|int| int.size() == 8)
    }

    /// Whether its values go in one integer register.
    pub fn is_word(&self) -> bool {
        self.is_scalar() && self.float().is_none() && !self.is_wide()
    }

    /// What an argument becomes where no prototype gives its type.
    pub fn promoted(&self) -> Self {
        match self.kind {
            Kind::Int(int) => int.promoted().into(),
            Kind::Float(Float::Single) => Float::Double.into(),
            _ => self.unqualified(),
        }
    }

    pub fn is_array(&self) -> bool {
        matches!(self.kind, Kind::Array(..))
    }

    pub fn is_character(&self) -> bool {
        self.int().is_some_and(|int| int.size() == 1 && int != Int::Bool)
    }

    /// The type with all its array dimensions taken off.
    pub fn innermost(&self) -> &Self {
        let mut ty = self;
        while let Kind::Array(element, _) = &ty.kind {
            ty = element;
        }
        ty
    }

    /// As in C, but blind to qualifiers, about which gcc only warns.
    pub fn is_compatible(&self, other: &Self) -> bool {
        match (&self.kind, &other.kind) {
            (Kind::Void, Kind::Void) => true,
            (Kind::Int(a), Kind::Int(b)) => a == b,
            (Kind::Float(a), Kind::Float(b)) => a == b,
            (Kind::Record(a), Kind::Record(b)) => a == b,
            (Kind::Pointer(a), Kind::Pointer(b)) => a.is_compatible(b),
            (Kind::Array(a, n), Kind::Array(b, m)) => {
                n.zip(*m).is_none_or(|(n, m)| n == m) && a.is_compatible(b)
            }
            (Kind::Function(a), Kind::Function(b)) => {
                let agree = |(x, y): (&Vec<Type>, &Vec<Type>)| {
                    a.is_variadic == b.is_variadic
                        && x.len() == y.len()
                        && x.iter().zip(y).all(|(x, y)| x.is_compatible(y))
                };
                a.result.is_compatible(&b.result)
                    && a.params.as_ref().zip(b.params.as_ref()).is_none_or(agree)
            }
            _ => false,
        }
    }

    /// Of two compatible types, the one that says more.
    pub fn composite(&self, earlier: &Self) -> Self {
        let fuller = match &self.kind {
            Kind::Array(_, None) => earlier,
            Kind::Function(signature) if signature.params.is_none() => earlier,
            _ => self,
        };
        Self { alignment: self.alignment.max(earlier.alignment), ..fuller.clone() }
    }
}

#[derive(Clone, Copy, PartialEq, Display)]
#[strum(serialize_all = "lowercase")]
pub enum RecordKind {
    Struct,
    Union,
}

/// A structure or a union.
pub struct Record {
    pub tag: Option<Name>,
    pub kind: RecordKind,
    pub span: Span,
    pub members: Vec<Member>,
    /// `None` until its body has been seen.
    pub size: Option<u32>,
    pub align: u32,
    pub has_const: bool,
    pub has_volatile: bool,
    /// Set if its body had an error, or needed what is refused.
    pub broken_by: Option<Vec<Refusal>>,
}

impl Record {
    pub fn is_union(&self) -> bool {
        self.kind == RecordKind::Union
    }
}

#[derive(Clone)]
pub struct Member {
    /// `None` for an anonymous structure or union.
    pub name: Option<Name>,
    pub ty: Type,
    pub offset: u32,
    pub bits: Option<BitField>,
}

/// Some bits of the bytes that start at a member's offset.
#[derive(Clone, Copy)]
pub struct BitField {
    /// How many bytes an access may touch.
    pub bytes: u32,
    pub shift: u32,
    pub width: u32,
    pub is_signed: bool,
}

/// The records of the whole program, and all that depends on their layout.
#[derive(Default)]
pub struct Records(pub PrimaryMap<RecordId, Record>);

impl Records {
    /// In bytes; `None` for an incomplete type.
    pub fn size(&self, ty: &Type) -> Option<u32> {
        match &ty.kind {
            Kind::Void | Kind::Function(_) => None,
            Kind::Int(int) => Some(int.size()),
            Kind::Pointer(_) | Kind::Float(Float::Single) => Some(4),
            Kind::Float(Float::Double | Float::LongDouble) => Some(8),
            Kind::Array(element, length) => Some(self.size(element)?.saturating_mul((*length)?)),
            Kind::Record(record) => self.0[*record].size,
        }
    }

    pub fn align(&self, ty: &Type) -> u32 {
        ty.alignment.unwrap_or_else(|| match &ty.kind {
            Kind::Array(element, _) => self.align(element),
            Kind::Record(record) => self.0[*record].align,
            // On 32-bit x86, even a `double` needs only a word.
            _ => self.size(ty).unwrap_or(1).min(4),
        })
    }

    pub fn has_const(&self, ty: &Type) -> bool {
        ty.innermost().is_const || ty.innermost().record().is_some_and(|it| self.0[it].has_const)
    }

    /// Whether it is volatile, or any part of it is.
    pub fn has_volatile(&self, ty: &Type) -> bool {
        let element = ty.innermost();
        element.is_volatile || element.record().is_some_and(|it| self.0[it].has_volatile)
    }

    /// The members' numbers that lead to `name`, through anonymous members.
    pub fn path_to(&self, record: RecordId, name: &str) -> Option<Vec<usize>> {
        self.0[record].members.iter().enumerate().find_map(|(index, member)| match &member.name {
            Some(own) => (**own == *name).then(|| vec![index]),
            None => Some([vec![index], self.path_to(member.ty.record()?, name)?].concat()),
        })
    }

    /// The type as C spells it, in backquotes.
    pub fn describe(&self, ty: &Type) -> String {
        // Grow the declarator from where the name would be, until a basic type is left.
        let (mut ty, mut declarator) = (ty, String::new());
        let base = loop {
            // `[]` and `()` bind tighter than `*`, as in `int (*)[3]`.
            let bound = if declarator.starts_with('*') {
                format!("({declarator})")
            } else {
                declarator.clone()
            };
            (ty, declarator) = match &ty.kind {
                Kind::Pointer(pointee) => (&**pointee, format!("*{declarator}")),
                Kind::Array(element, length) => (
                    &**element,
                    format!("{bound}[{}]", length.map(|it| it.to_string()).unwrap_or_default()),
                ),
                Kind::Function(signature) => (&signature.result, format!("{bound}(...)")),
                Kind::Void => break "void".into(),
                Kind::Int(Int::Bool) => break "_Bool".into(),
                Kind::Float(Float::Single) => break "float".into(),
                Kind::Float(Float::Double) => break "double".into(),
                Kind::Float(Float::LongDouble) => break "long double".into(),
                Kind::Int(int) => break int.to_string().to_lowercase(),
                Kind::Record(record) => {
                    let Record { tag, kind, .. } = &self.0[*record];
                    break format!("{kind} {}", tag.as_deref().unwrap_or("{...}"));
                }
            };
        };
        format!(
            "`{}`",
            format!("{}{base} {declarator}", if ty.is_const { "const " } else { "" }).trim_end()
        )
    }
}
