//! Saves the ACL2s image, writes its launcher, and tests the two together.

use std::fs;

use super::error::At;
use super::layout::Layout;
use super::{SetupError, acl2, sbcl, tool};

const SAVE: &str = include_str!("../../acl2-books/setup/save-acl2s.lsp");
const SMOKE_TEST: &str = include_str!("../../acl2-books/setup/smoke-test.lsp");
const SMOKE_TEST_BOOK: &str = include_str!("../../acl2-books/setup/smoke-test-book.lisp");

pub fn save(layout: &Layout) -> Result<(), SetupError> {
    let saved = layout.work().join("acl2s.core");
    tool::make(&saved, acl2::command(layout), SAVE, &layout.log("save-acl2s"))?;
    fs::rename(&saved, layout.image()).at(&saved)
}

/// Leaves the launcher that passed, ready to be published.
pub fn test(layout: &Layout) -> Result<(), SetupError> {
    let launcher = layout.unpublished_launcher();
    tool::write_script(&launcher, &launcher_script(layout))?;
    let book = layout.work().join("smoke-test-book.lisp");
    fs::write(&book, SMOKE_TEST_BOOK).at(&book)?;
    let command = sbcl::isolated(&launcher, layout);
    let log = layout.log("smoke-test");
    tool::make(&book.with_extension("cert"), command, SMOKE_TEST, &log)
}

/// Double quotes are enough for a path that passed [`Layout::check_usable`].
fn launcher_script(layout: &Layout) -> String {
    format!(
        r#"#!/bin/sh
# ACL2s, built by `calcert setup`.
export SBCL_HOME="{home}"
export ACL2_SYSTEM_BOOKS="{books}"
exec "{sbcl}" {options} \
  --core "{image}" ${{SBCL_USER_ARGS}} \
  --end-runtime-options --no-sysinit --no-userinit \
  --eval '{start}' "$@"
"#,
        home = layout.sbcl_home().display(),
        books = layout.books().display(),
        sbcl = layout.sbcl().display(),
        options = sbcl::RUNTIME_OPTIONS,
        image = layout.image().display(),
        start = acl2::START,
    )
}
