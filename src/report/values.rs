//! The values of variables, as JSON.

use serde::{Serialize, Serializer};

use super::Counterexample;

/// An object whose keys keep their order.
pub struct Values<'a>(pub &'a Counterexample);

impl Serialize for Values<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(variable, value)| (variable, value)))
    }
}

pub fn optional_values<S: Serializer>(
    values: &Option<Counterexample>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    values.as_ref().map(Values).serialize(serializer)
}
