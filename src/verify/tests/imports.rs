//! Which files may import which. A referee audits the trusted modules, so they must stand alone.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const TRUSTED: [&str; 14] = [
    "argument",
    "certificate",
    "evaluate",
    "files",
    "interrupt",
    "load",
    "policy",
    "prover",
    "quantifier",
    "report",
    "sexp",
    "source",
    "syntax",
    "verify",
];
const BELOW_ARGUMENT: [&str; 5] = ["argument", "report", "sexp", "source", "syntax"];

/// A path from the root of the crate, such as `sexp::Sexp`.
type Route = Vec<String>;

struct File {
    /// A `mod.rs` both declares its children and gives them names, which makes no circle.
    is_parent: bool,
    words: Vec<String>,
    paths: Vec<Route>,
}

/// Names, `::` and single signs, without comment lines and without the tests at the end.
fn words(text: &str) -> Vec<String> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let mut spaced = String::new();
    for c in code
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .flat_map(|it| it.chars().chain([' ']))
    {
        match c.is_alphanumeric() || c == '_' {
            true => spaced.push(c),
            false => spaced.extend([' ', c, ' ']),
        }
    }
    spaced.replace(":  :", "::").split_whitespace().map(str::to_owned).collect()
}

/// Reads the path or group that starts `words`, adds each of its paths to `found`, and gives the rest.
fn read_tree<'a>(mut route: Route, words: &'a [String], found: &mut Vec<Route>) -> &'a [String] {
    let (first, mut rest) = words.split_first().unwrap();
    match first.as_str() {
        "{" => {
            while rest[0] != "}" {
                rest = if rest[0] == "," { &rest[1..] } else { read_tree(route.clone(), rest, found) };
            }
            return &rest[1..];
        }
        "crate" => route.clear(),
        "super" => drop(route.pop()),
        "self" => {}
        _ => route.push(first.clone()),
    }
    if rest[0] == "::" {
        return read_tree(route, &rest[1..], found);
    }
    found.push(route);
    if rest[0] == "as" { &rest[2..] } else { rest }
}

/// Those of each `use`, and any other from `crate` or `super`. Another crate's come out as within `module`.
fn paths(module: &Route, words: &[String]) -> Vec<Route> {
    let (mut found, mut rest) = (Vec::new(), words);
    while let [first, second, ..] = rest {
        rest = match (first.as_str(), second.as_str()) {
            ("use", _) if rest.get(2).is_some_and(|it| it == "::") => {
                read_tree(module.clone(), &rest[1..], &mut found)
            }
            ("crate" | "super", "::") => read_tree(module.clone(), rest, &mut found),
            _ => &rest[1..],
        };
    }
    found
}

/// The file that `path` leads to, through any `mod.rs` that only passes the name on.
fn resolve(files: &BTreeMap<Route, File>, path: &[String]) -> Route {
    let length = (0..=path.len()).rfind(|&length| files.contains_key(&path[..length])).unwrap();
    let (module, file) = (&path[..length], &files[&path[..length]]);
    let Some(name) = path.get(length).filter(|_| file.is_parent) else { return module.to_vec() };
    let gives_name = |other: &&Route| match other.split_last() {
        Some((last, child)) if last == "*" => files.get(child).is_some_and(|it| it.words.contains(name)),
        last => last.is_some_and(|(last, _)| last == name) && !other.starts_with(&path[..=length]),
    };
    file.paths.iter().find(gives_name).map_or(module.to_vec(), |other| resolve(files, other))
}

/// Every file but the tests.
fn files() -> BTreeMap<Route, File> {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = BTreeMap::new();
    for path in walkdir::WalkDir::new(&sources).into_iter().map(|entry| entry.unwrap().into_path()) {
        let stem = path.strip_prefix(&sources).unwrap().with_extension("");
        let mut module: Route = stem.iter().map(|part| part.to_str().unwrap().to_owned()).collect();
        if path.extension().is_some_and(|it| it == "rs") && module.iter().all(|part| part != "tests") {
            let is_parent = module.pop_if(|last| last == "mod" || last == "lib").is_some();
            let words = words(&fs::read_to_string(&path).unwrap());
            files.insert(module.clone(), File { is_parent, paths: paths(&module, &words), words });
        }
    }
    files
}

/// Each file with each other that it imports.
fn imports(files: &BTreeMap<Route, File>) -> BTreeSet<(Route, Route)> {
    let all = files
        .iter()
        .flat_map(|(module, file)| file.paths.iter().map(|path| (module.clone(), resolve(files, path))));
    all.filter(|(from, to)| from != to).collect()
}

fn is_in(module: &Route, folder: &str) -> bool {
    module.starts_with(&route(folder))
}

fn route(path: &str) -> Route {
    path.split("::").map(str::to_owned).collect()
}

#[test]
fn grouped_inline_and_passed_on_imports_are_seen() {
    let text = "use crate::{a, b::{self, C as D}};\n// crate::no\nfn f() { super::super::e::g() }";
    assert_eq!(paths(&route("x::y"), &words(text)), ["a", "b", "b::C", "e::g"].map(route));
    let imports = imports(&files());
    for (from, to) in [("check::proofs", "elaborate::scope"), ("argument::claim", "syntax::ast")] {
        assert!(imports.contains(&(route(from), route(to))), "{from} imports {to}");
    }
}

#[test]
fn the_verifier_imports_nothing_from_the_checker() {
    for (from, to) in imports(&files()) {
        let is_among = |module, names: &[&str]| names.iter().any(|name| is_in(module, name));
        assert!(!is_among(&from, &TRUSTED) || is_among(&to, &TRUSTED), "{from:?} imports {to:?}");
        assert!(!is_in(&from, "argument") || is_among(&to, &BELOW_ARGUMENT), "{from:?} imports {to:?}");
    }
}

#[test]
fn judging_imports_no_advice() {
    let imports = imports(&files());
    let users = imports.iter().filter(|(_, to)| is_in(to, "elaborate::advice")).map(|(from, _)| from);
    let users = users.filter(|from| is_in(from, "elaborate") && !is_in(from, "elaborate::advice"));
    assert_eq!(BTreeSet::from_iter(users), [&route("elaborate")].into());
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let files = files();
    let mut left = imports(&files);
    left.retain(|(from, to)| !files[from].is_parent && !files[to].is_parent);
    loop {
        let (importers, imported): (BTreeSet<_>, BTreeSet<_>) = left.iter().cloned().unzip();
        let before = left.len();
        left.retain(|(from, to)| imported.contains(from) && importers.contains(to));
        if left.len() == before {
            break;
        }
    }
    assert!(left.is_empty(), "{left:?}");
}
