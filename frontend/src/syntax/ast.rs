//! The syntax tree: C as it is written, with no names resolved and no types known.

use crate::literals::{Integer, Real};
use crate::operators::BinaryOp;
use crate::source::{Name, Span};
use crate::texts::{Character, Text};
use crate::types::RecordKind;
use strum::{Display, EnumString};

#[derive(Clone, Debug)]
pub struct Identifier {
    pub name: Name,
    pub span: Span,
}

pub enum External {
    Declaration(Declaration),
    Function(Box<FunctionDefinition>),
}

/// An attribute that says something of a function. It may stand anywhere in the declaration.
#[derive(Clone, Copy, PartialEq)]
pub enum FunctionAttribute {
    /// `cold`, or `noreturn`.
    RarelyCalled,
    /// It runs before `main`. Those of a lower priority run first.
    Constructor(u64),
    /// It runs at the exit. Those of a lower priority run last.
    Destructor(u64),
}

pub struct FunctionDefinition {
    pub specifiers: Specifiers,
    pub declarator: Declarator,
    /// In the old style, the declarations of its parameters.
    pub parameters: Vec<Declaration>,
    pub body: Vec<Stmt>,
    pub closing_brace: Span,
}

pub enum Declaration {
    Names(Specifiers, Vec<(Declarator, Option<Initialiser>)>),
    StaticAssert(Expr, Option<Text>),
}

pub struct Specifiers {
    pub items: Vec<Specifier>,
    pub span: Span,
}

pub enum Specifier {
    Modifier(Modifier),
    Basic(Basic),
    TypedefName(Identifier),
    TypeOfExpr(Expr),
    TypeOfType(Box<TypeName>),
    Alignment(Alignment),
    Record {
        kind: RecordKind,
        /// The attributes between the keyword and the tag.
        alignments: Vec<Alignment>,
        tag: Option<Identifier>,
        members: Option<Vec<Declaration>>,
    },
    Enum {
        alignments: Vec<Alignment>,
        tag: Option<Identifier>,
        constants: Option<Vec<(Identifier, Option<Expr>)>>,
    },
}

pub struct Alignment {
    pub kind: AlignmentKind,
    pub span: Span,
}

pub enum AlignmentKind {
    /// `_Alignas(16)`.
    Bytes(Expr),
    /// `_Alignas(int)`.
    Like(Box<TypeName>),
    /// `__attribute__((aligned(16)))`, which may leave out its number.
    Attribute(Option<Expr>),
    /// `__attribute__((packed))`.
    Packed,
    /// The `#pragma pack` that is in force.
    Pack(u32),
}

impl AlignmentKind {
    pub fn is_alignas(&self) -> bool {
        matches!(self, Self::Bytes(_) | Self::Like(_))
    }
}

/// A storage class, a qualifier or a function specifier.
#[derive(Clone, Copy, Debug, PartialEq, Display, EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Modifier {
    Typedef,
    Extern,
    Static,
    Auto,
    Register,
    #[strum(to_string = "const", serialize = "__const", serialize = "__const__")]
    Const,
    #[strum(to_string = "volatile", serialize = "__volatile", serialize = "__volatile__")]
    Volatile,
    #[strum(to_string = "restrict", serialize = "__restrict", serialize = "__restrict__")]
    Restrict,
    #[strum(to_string = "inline", serialize = "__inline", serialize = "__inline__")]
    Inline,
    #[strum(to_string = "_Noreturn")]
    Noreturn,
}

impl Modifier {
    pub fn is_storage_class(self) -> bool {
        matches!(self, Self::Typedef | Self::Extern | Self::Static | Self::Auto | Self::Register)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Basic {
    #[strum(serialize = "signed", serialize = "__signed", serialize = "__signed__")]
    Signed,
    Unsigned,
    Short,
    Long,
    Int,
    Char,
    Float,
    Double,
    Void,
    #[strum(serialize = "_Bool")]
    Bool,
    /// The type of the initialiser.
    #[strum(serialize = "__auto_type")]
    Inferred,
    /// Stands where a declaration has no type.
    #[strum(disabled)]
    ImplicitInt,
    /// Stands for a type that has been refused.
    #[strum(disabled)]
    Refused,
}

#[derive(Default)]
pub struct Declarator {
    pub name: Option<Identifier>,
    /// From the name outwards: `*a[3]` is an array, of pointers.
    pub parts: Vec<Derivation>,
    /// The attributes that stand beside it.
    pub alignments: Vec<Alignment>,
    /// That of a bit-field.
    pub width: Option<Expr>,
}

impl Declarator {
    pub fn declares_function(&self) -> bool {
        matches!(self.parts.first(), Some(Derivation::Function(_) | Derivation::OldStyle(_)))
    }

    pub fn with(mut self, part: Derivation) -> Self {
        self.parts.push(part);
        self
    }

    pub fn aligned(mut self, alignments: Vec<Alignment>) -> Self {
        self.alignments.extend(alignments);
        self
    }
}

pub enum Derivation {
    Pointer(Vec<Modifier>, Vec<Alignment>),
    Array(Option<Expr>),
    /// `[*]`, in a prototype.
    UnspecifiedArray,
    /// `None` for `()`, which says nothing of the parameters.
    Function(Option<Parameters>),
    /// A function whose parameters are only named.
    OldStyle(Vec<Identifier>),
}

pub struct Parameters {
    pub list: Vec<TypeName>,
    pub is_variadic: bool,
}

/// Also a parameter, whose declarator may have a name.
pub struct TypeName {
    pub specifiers: Specifiers,
    pub declarator: Declarator,
}

pub enum Initialiser {
    Expr(Expr),
    List(Vec<(Vec<Designator>, Initialiser)>, Span),
}

pub enum Designator {
    Index(Range),
    Member(Identifier),
}

/// `first ... last`, or just one value.
pub struct Range {
    pub first: Expr,
    pub last: Option<Expr>,
}

pub struct Stmt {
    pub kind: Box<StmtKind>,
    pub span: Span,
    pub depth: u32,
}

pub enum StmtKind {
    Empty,
    Expr(Expr),
    Declaration(Declaration),
    Block(Vec<Stmt>),
    If(Expr, Stmt, Option<Stmt>),
    While(Expr, Stmt),
    DoWhile(Stmt, Expr),
    For {
        start: Stmt,
        test: Option<Expr>,
        step: Option<Expr>,
        body: Stmt,
    },
    Switch(Expr, Stmt),
    Labelled(Label, Stmt),
    Goto(Identifier),
    /// `goto *address`.
    ComputedGoto(Expr),
    Break,
    Continue,
    Return(Option<Expr>),
}

pub enum Label {
    Named(Identifier),
    Case(Range),
    Default,
}

pub struct Expr {
    pub kind: Box<ExprKind>,
    pub span: Span,
    pub depth: u32,
}

pub enum ExprKind {
    /// Stands for an expression that has been refused.
    Refused,
    Integer(Integer),
    Real(Real),
    Character(Character),
    String(Text),
    Name(Name),
    Unary(UnaryOp, Expr),
    /// `++` or `--`.
    Step {
        target: Expr,
        op: BinaryOp,
        fixity: Fixity,
    },
    Binary(BinaryOp, Expr, Expr),
    Assign(Option<BinaryOp>, Expr, Expr),
    Conditional(Expr, Expr, Expr),
    /// `a ?: b`.
    OrElse(Expr, Expr),
    Comma(Expr, Expr),
    Cast(TypeName, Expr),
    SizeOf(TypeName),
    AlignOf(TypeName),
    CompoundLiteral(TypeName, Initialiser),
    Index(Expr, Expr),
    /// `record.member`.
    Member(Expr, Identifier),
    /// `pointer->member`.
    Arrow(Expr, Identifier),
    Call(Expr, Vec<Expr>),
    Generic(Expr, Vec<Association>),
    TypesCompatible(Box<[TypeName; 2]>),
    /// `({ ... })`.
    Statements(Vec<Stmt>),
    /// `&&label`.
    LabelAddress(Identifier),
}

/// One choice of a `_Generic`.
pub struct Association {
    /// `None` for `default`.
    pub ty: Option<TypeName>,
    pub value: Expr,
}

/// On which side of its operand `++` or `--` stands.
#[derive(Clone, Copy)]
pub enum Fixity {
    Prefix,
    Postfix,
}

#[derive(Clone, Copy, Debug, PartialEq, Display)]
pub enum UnaryOp {
    #[strum(to_string = "+")]
    Plus,
    #[strum(to_string = "-")]
    Minus,
    #[strum(to_string = "~")]
    Complement,
    #[strum(to_string = "!")]
    Not,
    #[strum(to_string = "*")]
    Dereference,
    #[strum(to_string = "&")]
    AddressOf,
    #[strum(to_string = "sizeof")]
    SizeOf,
    #[strum(to_string = "__alignof__")]
    AlignOf,
}
