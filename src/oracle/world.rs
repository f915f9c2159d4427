//! A logical world, named by the events that made it and by what they added.

use std::sync::Arc;

use sha2::{Digest, Sha256};

use crate::sexp::{Sexp, lisp};

/// The hash of a prover, a sequence of events and perhaps a question.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key(pub [u8; 32]);

impl Key {
    pub fn then(self, expression: &Sexp) -> Self {
        Self(Sha256::new().chain_update(self.0).chain_update(expression.to_string()).finalize().into())
    }
}

/// Cheap to clone and to extend: worlds share their beginnings.
#[derive(Debug, Clone)]
pub struct World(Arc<Layer>);

#[derive(Debug)]
struct Layer {
    key: Key,
    depth: usize,
    /// Takes a process here from `parent`.
    request: Sexp,
    parent: Option<World>,
}

impl World {
    pub(super) fn empty(prover: &str) -> Self {
        let key = Key(Sha256::digest(prover).into());
        Self(Arc::new(Layer { key, depth: 0, request: Sexp::nil(), parent: None }))
    }

    /// This world with `events` taken on trust. It equals no world that was admitted.
    pub fn assuming(&self, events: impl IntoIterator<Item = Sexp>) -> Self {
        let events = Sexp::list(events.into_iter().map(|event| without_local(&event)));
        if events.is_nil() {
            return self.clone();
        }
        let request = lisp!("(:extend ,events)", events);
        self.followed_by(self.key().then(&request), request)
    }

    /// The key of the world in which `form` has added what has this fingerprint.
    pub(super) fn key_after(&self, form: &Sexp, fingerprint: &Sexp) -> Key {
        self.key().then(&lisp!("(:after ,form ,fingerprint)", form, fingerprint))
    }

    pub(super) fn followed_by(&self, key: Key, request: Sexp) -> Self {
        Self(Arc::new(Layer { key, depth: self.depth() + 1, request, parent: Some(self.clone()) }))
    }

    pub(super) fn key(&self) -> Key {
        self.0.key
    }

    pub(super) fn depth(&self) -> usize {
        self.0.depth
    }

    pub(super) fn request(&self) -> &Sexp {
        &self.0.request
    }

    /// The layers that a process lacks, newest first, given the keys of those it has.
    pub(super) fn missing_from<'a>(&'a self, held: &'a [Key]) -> impl Iterator<Item = &'a World> {
        std::iter::successors(Some(self), |world| world.0.parent.as_ref())
            .take_while(|world| world.depth() > 0 && held.get(world.depth() - 1) != Some(&world.key()))
    }
}

impl PartialEq for World {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

/// Unlinks in a loop, since a file may have more forms than the stack has frames.
impl Drop for Layer {
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut layer) = next.and_then(|world| Arc::into_inner(world.0)) {
            next = layer.parent.take();
        }
    }
}

/// Assuming an event as `include-book` does would skip a local one.
pub(super) fn without_local(event: &Sexp) -> Sexp {
    match event.arguments_of("local") {
        Some([inner]) => without_local(inner),
        _ => event.clone(),
    }
}
