//! A formula as it is to be printed, with every parenthesis decided.

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Math {
    Variable(String),
    Function(String),
    Digits(String),
    /// `true` or `nil`.
    Constant(&'static str),
    /// Lisp, on one line or several.
    Code(String),
    Sign(Sign),
    Prefix(Sign, Box<Math>),
    /// At least two operands.
    Infix(Sign, Vec<Math>),
    Call(Box<Math>, Vec<Math>),
    Parenthesized(Box<Math>),
    Fraction(Box<[Math; 2]>),
    Power(Box<[Math; 2]>),
    /// Each `if`, `then`, `else if` and `else`, with what follows it.
    Conditional(Vec<(&'static str, Math)>),
    /// `⟨∀x, y : range : body⟩`.
    Quantified {
        sign: Sign,
        variables: Vec<Math>,
        range: Option<Box<Math>>,
        body: Box<Math>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Sign {
    pub unicode: &'static str,
    pub latex: &'static str,
}

pub const fn sign(unicode: &'static str, latex: &'static str) -> Sign {
    Sign { unicode, latex }
}

impl Sign {
    pub const EQUIVALES: Self = sign("≡", r"\equiv");
    pub const IMPLIES: Self = sign("⇒", r"\Rightarrow");
    pub const FOLLOWS: Self = sign("⇐", r"\Leftarrow");
    pub const AND: Self = sign("∧", r"\land");
    pub const OR: Self = sign("∨", r"\lor");
    pub const NOT: Self = sign("¬", r"\lnot");
    pub const ALL: Self = sign("∀", r"\forall");
    pub const SOME: Self = sign("∃", r"\exists");
    pub const EQUAL: Self = sign("=", "=");
    pub const UNEQUAL: Self = sign("≠", r"\neq");
    pub const LESS: Self = sign("<", "<");
    pub const AT_MOST: Self = sign("≤", r"\leq");
    pub const GREATER: Self = sign(">", ">");
    pub const AT_LEAST: Self = sign("≥", r"\geq");
    pub const IN: Self = sign("∈", r"\in");
    pub const NOT_IN: Self = sign("∉", r"\notin");
    pub const PLUS: Self = sign("+", "+");
    pub const MINUS: Self = sign("−", "-");
    pub const TIMES: Self = sign("·", r"\cdot");
    pub const BECOMES: Self = sign(":=", ":=");
    pub const NATURALS: Self = sign("ℕ", r"\calcertset{N}");
    pub const INTEGERS: Self = sign("ℤ", r"\calcertset{Z}");
    pub const RATIONALS: Self = sign("ℚ", r"\calcertset{Q}");

    /// Dijkstra gave more room to the signs that bind less.
    pub fn is_connective(self) -> bool {
        [Self::EQUIVALES, Self::IMPLIES, Self::FOLLOWS, Self::AND, Self::OR].contains(&self)
    }
}

impl Math {
    fn parts(&self) -> Vec<&Math> {
        match self {
            Self::Prefix(_, inner) | Self::Parenthesized(inner) => vec![inner],
            Self::Infix(_, operands) => operands.iter().collect(),
            Self::Call(function, arguments) => std::iter::once(&**function).chain(arguments).collect(),
            Self::Fraction(pair) | Self::Power(pair) => pair.iter().collect(),
            Self::Conditional(arms) => arms.iter().map(|(_, arm)| arm).collect(),
            Self::Quantified { variables, range, body, .. } => {
                variables.iter().chain(range.as_deref()).chain([&**body]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Itself and all that is inside it.
    pub fn walk(&self) -> Vec<&Math> {
        std::iter::once(self).chain(self.parts().into_iter().flat_map(Self::walk)).collect()
    }

    /// Roughly, in characters.
    pub fn width(&self) -> usize {
        match self {
            Self::Variable(text) | Self::Function(text) | Self::Digits(text) | Self::Code(text) => text.len(),
            _ => self.parts().into_iter().map(|part| part.width() + 2).sum::<usize>().max(1),
        }
    }

    /// Whether it holds a form for which there is no notation.
    pub fn has_lisp(&self) -> bool {
        matches!(self, Self::Code(code) if code.starts_with('('))
            || self.parts().into_iter().any(Self::has_lisp)
    }

    /// Whether parentheses around it must be taller than a line.
    pub fn is_tall(&self) -> bool {
        matches!(self, Self::Fraction(_)) || self.parts().into_iter().any(Self::is_tall)
    }
}
