//! The S-expression tree. Each object has one representation, so `==` is ACL2's `equal`, but for
//! symbols written with a package that they do not need.

use std::sync::Arc;

#[derive(Debug, Clone)]
pub enum Sexp {
    Symbol(Symbol),
    /// In canonical spelling: `-7`, `2/3`, `#c(1 2)`.
    Number(Arc<str>),
    /// One of ACL2's 256 characters.
    Char(u8),
    String(Arc<str>),
    /// A true list. `nil` is the empty one, and `'x` is `(quote x)`.
    List(Arc<[Sexp]>),
    /// At least one element, and a tail that is no list.
    Dotted(Arc<[Sexp]>, Arc<Sexp>),
    /// Backquote syntax, which is left for ACL2 to expand.
    Prefixed(Prefix, Arc<Sexp>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Prefix {
    Backquote,
    Comma,
    CommaAt,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol {
    /// `None` for the current package, which is always ACL2S; `KEYWORD` for a keyword.
    pub package: Option<Arc<str>>,
    /// As `symbol-name` gives it: upper case, unless it was escaped.
    pub name: Arc<str>,
}

impl Symbol {
    pub fn is_keyword(&self) -> bool {
        self.package.as_deref() == Some("KEYWORD")
    }

    /// Whether this is the symbol spelt `name` (or `:name`), in whichever package.
    pub fn is(&self, name: &str) -> bool {
        let bare = name.strip_prefix(':');
        let upper = bare.unwrap_or(name).bytes().map(|b| b.to_ascii_uppercase());
        self.is_keyword() == bare.is_some() && self.name.bytes().eq(upper)
    }
}

impl Sexp {
    pub fn nil() -> Self {
        Self::List(Arc::default())
    }

    /// The symbol of the current package that `name` spells, ignoring case.
    pub fn symbol(name: &str) -> Self {
        if name.eq_ignore_ascii_case("nil") {
            return Self::nil();
        }
        Self::Symbol(Symbol { package: None, name: name.to_ascii_uppercase().into() })
    }

    /// The keyword that `name`, given without its colon, spells.
    pub fn keyword(name: &str) -> Self {
        Self::Symbol(Symbol { package: Some("KEYWORD".into()), name: name.to_ascii_uppercase().into() })
    }

    pub fn string(text: &str) -> Self {
        Self::String(text.into())
    }

    pub fn natural(value: usize) -> Self {
        Self::Number(value.to_string().into())
    }

    pub fn list(items: impl IntoIterator<Item = Sexp>) -> Self {
        Self::List(items.into_iter().collect())
    }

    /// `(item... . tail)`, in its one representation.
    pub fn dotted(mut items: Vec<Sexp>, tail: Sexp) -> Self {
        match &tail {
            _ if items.is_empty() => tail,
            Self::List(more) => Self::list(items.into_iter().chain(more.iter().cloned())),
            Self::Dotted(more, tail) => {
                items.extend(more.iter().cloned());
                Self::Dotted(items.into(), tail.clone())
            }
            _ => Self::Dotted(items.into(), tail.into()),
        }
    }

    /// `(function argument...)`.
    pub fn call(function: &str, arguments: impl IntoIterator<Item = Sexp>) -> Self {
        Self::list(std::iter::once(Self::symbol(function)).chain(arguments))
    }

    pub fn is_nil(&self) -> bool {
        matches!(self, Self::List(items) if items.is_empty())
    }

    pub fn is_keyword(&self) -> bool {
        self.as_symbol().is_some_and(Symbol::is_keyword)
    }

    /// See [`Symbol::is`].
    pub fn is(&self, name: &str) -> bool {
        self.as_symbol().is_some_and(|symbol| symbol.is(name))
    }

    pub fn as_symbol(&self) -> Option<&Symbol> {
        match self {
            Self::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::String(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_list(&self) -> Option<&[Sexp]> {
        match self {
            Self::List(items) => Some(items),
            _ => None,
        }
    }

    /// The elements of a true list; none for anything else.
    pub fn items(&self) -> &[Sexp] {
        self.as_list().unwrap_or_default()
    }

    /// The operator and arguments of a list that starts with a symbol.
    pub fn as_call(&self) -> Option<(&Symbol, &[Sexp])> {
        let (head, arguments) = self.items().split_first()?;
        Some((head.as_symbol()?, arguments))
    }

    /// The arguments, if this is a call of `function`.
    pub fn arguments_of(&self, function: &str) -> Option<&[Sexp]> {
        self.as_call().filter(|(head, _)| head.is(function)).map(|(_, arguments)| arguments)
    }

    /// This expression and all that it holds, parents first and left to right.
    pub fn walk(&self) -> impl Iterator<Item = &Sexp> {
        let mut current = std::slice::from_ref(self);
        let mut pending: Vec<&[Sexp]> = Vec::new();
        std::iter::from_fn(move || {
            if current.is_empty() {
                current = pending.pop()?;
            }
            let (next, siblings) = current.split_first()?;
            let (items, last): (&[Sexp], &[Sexp]) = match next {
                Self::List(items) => (items, &[]),
                Self::Dotted(items, tail) => (items, std::slice::from_ref(tail)),
                Self::Prefixed(_, inner) => (std::slice::from_ref(inner), &[]),
                _ => (&[], &[]),
            };
            if items.is_empty() {
                current = siblings;
            } else {
                pending.extend([siblings, last].into_iter().filter(|rest| !rest.is_empty()));
                current = items;
            }
            Some(next)
        })
    }
}
