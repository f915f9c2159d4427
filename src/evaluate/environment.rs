//! What an evaluation draws on besides its values: a supply of steps, and the packages of symbols.

use std::collections::HashMap;

use super::value::Value;
use crate::sexp::Symbol;

/// Why a term got no value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// It takes too many steps, or goes too deep.
    Limit,
    /// The logic leaves it open, as for a function that `defchoose` introduced.
    Unknown,
}

pub type Outcome = Result<Value, Stop>;

pub struct Environment<'a> {
    pub steps_left: u64,
    /// Of the symbols that are written without one.
    pub packages: &'a HashMap<Symbol, String>,
}

impl Environment<'_> {
    pub fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Stop::Limit)?;
        Ok(())
    }

    pub fn package_of<'a>(&'a self, symbol: &'a Symbol) -> Option<&'a str> {
        symbol.package.as_deref().or_else(|| self.packages.get(symbol).map(String::as_str))
    }
}
