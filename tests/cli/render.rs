//! `calcert render`. The tests that need pdflatex are ignored here, and run by `.ci/latex`.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::support::{Run, Workspace, project, project_files};

const TOUR: &str = include_str!("../fixtures/render/tour.proof");
const SHORT: &str = include_str!("../fixtures/render/short.proof");
const MARKUP: &str = include_str!("../fixtures/render/markup.proof");

fn render(text: &str, flags: &[&str]) -> Run {
    let workspace = Workspace::new();
    workspace.write("tour.proof", text);
    workspace.run([&["render", "tour.proof", "--to"], flags].concat())
}

fn page(text: &str, flags: &[&str]) -> String {
    let run = render(text, flags);
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.stdout
}

#[test]
fn snapshots() {
    let html = page(TOUR, &["html", "--fragment"]);
    let pages = [
        ("html", html.split_once("</style>").unwrap().1.to_owned()),
        ("latex", page(TOUR, &["latex"])),
        ("outline-in-lisp", page(TOUR, &["latex", "--fragment", "--outline", "--lisp"])),
    ];
    insta::with_settings!({ snapshot_path => project("snapshots/render"), prepend_module_to_snapshot => false }, {
        for (name, page) in pages {
            insta::assert_snapshot!(name, page);
        }
    });
}

#[test]
fn short_proofs_are_set_in_full() {
    let html = page(SHORT, &["html", "--fragment"]);
    assert!(!html.contains("<script") && html.contains("“&lt;script&gt; 100% \\input{x}”"), "{html}");
    for rest in html.split("href=\"#").skip(1) {
        assert_eq!(html.matches(&format!(" id=\"{}\"", rest.split_once('"').unwrap().0)).count(), 1);
    }
    let latex = page(SHORT, &["latex"]);
    insta::with_settings!({ snapshot_path => project("snapshots/render"), prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("short-html", html.split_once("</style>").unwrap().1);
        insta::assert_snapshot!("short-latex", latex.split_once("\\begin{document}").unwrap().1);
    });
}

#[test]
fn every_link_of_the_library_has_one_target() {
    let mut links = 0;
    for file in project_files("proofs", "proof") {
        let html = page(&fs::read_to_string(&file).unwrap(), &["html"]);
        for rest in html.split("href=\"#").skip(1) {
            let target = format!(" id=\"{}\"", rest.split_once('"').unwrap().0);
            assert_eq!(html.matches(&target).count(), 1, "{target} in {}", file.display());
            links += 1;
        }
    }
    assert!(links > 0);
}

#[test]
fn names_and_strings_stay_text() {
    for notation in [&[][..], &["--lisp"]] {
        let html = page(MARKUP, &[&["html"], notation].concat());
        assert!(!html.contains("<script") && html.contains("&lt;script&gt;"), "{html}");
        let latex = page(MARKUP, &[&["latex"], notation].concat());
        assert!(latex.is_ascii() && !latex.contains("\\input") && !latex.contains("^^"), "{latex}");
        assert!(latex.contains(r"100\% a\_b"), "{latex}");
    }
}

#[test]
fn only_a_replay_makes_a_page_verified() {
    let workspace = Workspace::new();
    workspace.write("tour.proof", TOUR);
    let certified = workspace.run(["certify", "--json", "tour.proof"]).json();
    let id = certified["id"].as_str().unwrap_or_else(|| panic!("{certified}"));
    for (arguments, code, standing, has_id) in [
        (&["tour.proof"][..], 0, "Not checked.", false),
        (&["tour.calcert"], 0, "Not checked.", true),
        (&["tour.proof", "--verify"], 3, "Verified under assumptions.", true),
        (&["tour.calcert", "--verify", "--allow-assumptions"], 0, "Verified under assumptions.", true),
    ] {
        let run = workspace.run([&["render", "--to", "html"], arguments].concat());
        assert_eq!(run.code, code, "{arguments:?}: {}", run.stderr);
        assert!(run.stdout.contains(standing), "{arguments:?}");
        assert_eq!(run.stdout.contains("Verified"), arguments.contains(&"--verify"));
        assert_eq!(run.stdout.contains(id), has_id);
        assert_eq!(run.stdout.contains("<em>Assumed </em>mix-absorbs"), has_id);
    }
}

#[test]
fn a_refusal_leaves_the_old_page() {
    let workspace = Workspace::new();
    let old = workspace.write("page.html", "old");
    for (text, out, flag, code, complaint) in [
        (TOUR.replace("{ Def total }", "{ PL }"), "page.html", "--verify", 1, "step-not-justified"),
        (TOUR.replace("QED", ""), "page.html", "--lisp", 1, "missing-qed"),
        (TOUR.into(), "tour.proof", "--lisp", 2, "would replace"),
    ] {
        workspace.write("tour.proof", text);
        let run = workspace.run(["render", "tour.proof", "--to", "html", "-o", out, flag]);
        assert!(run.code == code && run.stderr.contains(complaint), "{run:?}");
        assert_eq!(fs::read_to_string(&old).unwrap(), "old");
    }
    assert_eq!(workspace.run(["render", "tour.proof", "--to", "html", "-o", "page.html"]).code, 0);
    assert!(fs::read_to_string(&old).unwrap().starts_with("<!DOCTYPE html>"));
}

#[test]
fn a_statement_with_an_unknown_option_is_shown_as_written() {
    let form = "(property p (x :nat) :check-contracts? nil (natp x))";
    assert!(page(form, &["html"]).contains(form));
}

/// What a reader sees of the HTML, with single spaces.
fn words(text: &str, flags: &[&str]) -> String {
    let html = page(text, &[&["html"], flags].concat());
    let pieces = html.split_once("</style>").unwrap().1.split('<');
    let shown: String = pieces.filter_map(|piece| Some(piece.split_once('>')?.1)).collect();
    shown.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn declared_notation_has_a_legend_and_is_not_prose() {
    let text = "; notation: OP •\n; Title\n;\n; notation: below ⊑\n\
                (definec below (x y :all) :bool (== (op x y) x))\n\
                Lemma l: (below a (op (op a b) c)) Goal: (below a (op (op a b) c))\n\
                Proof: a below { Def below } (op (op a b) c) QED";
    let shown = words(text, &[]);
    for part in [
        "Notation. x • y stands for op(x, y); x ⊑ y stands for below(x, y).",
        "x ⊑ y ≡ x • y = x",
        "Lemma l a ⊑ (a • b) • c Proof a ⊑ { definition of ⊑ } (a • b) • c",
    ] {
        assert!(shown.contains(part), "{part} is not in {shown}");
    }
    assert!(shown.starts_with("Title") && !shown.contains("notation:"), "{shown}");
    assert!(!words(text, &["--lisp"]).contains('•'));
}

#[test]
fn notation_that_could_mislead_is_ignored_with_a_warning() {
    for (declarations, reason) in [
        ("f •\n; notation: g •", "declared for two functions"),
        ("f •\n; notation: f ∘", "given two signs"),
        ("f ∨", "built-in meaning"),
        ("f +", "not one of • ∘"),
        (r"f <script>\input", "not one of"),
        ("+ •", "no formula shows a call"),
        ("expt ↑", "no formula shows a call"),
        ("misspelt •", "no formula shows a call"),
        ("f", "name of a function, and then a sign"),
        ("( •", "name of a function, and then a sign"),
    ] {
        let text = format!("; notation: {declarations}\n(defthm p (v (f a b) (g (+ a b) (expt a b))))");
        let shown = words(&text, &[]);
        assert!(shown.contains("f(a, b) ∨ g(a + b, a^(b))") && !shown.contains("stands for"), "{shown}");
        assert!(shown.contains("Warning. notation: ") && shown.contains(reason), "{shown}");
        assert!(!page(&text, &["html"]).contains("<script") && !page(&text, &["latex"]).contains(r"\input"));
    }
    assert!(words("; notation: f ∨\n(defthm p (== (f a b) a))", &[]).contains("(a ∨ b) = a"));
}

#[test]
fn the_library_declares_no_notation_in_vain() {
    for file in project_files("proofs", "proof") {
        let text = fs::read_to_string(&file).unwrap();
        let shown = words(&text, &[]);
        assert!(!shown.contains("Warning."), "{shown}");
        assert_eq!(shown.contains("Notation."), text.contains("; notation:"), "{}", file.display());
    }
}

#[test]
fn a_chain_has_one_sign_for_equality() {
    for (chain, expected) in [
        ("(f a) == { PL } (g a) == { PL } (< a b)", "f(a) ≡ { PL } g(a) ≡ { PL }"),
        ("(f a) == { PL } (g a) => { PL } (not p) == { PL } t", "f(a) = { PL } g(a) ⇒ { PL } ¬p = { PL }"),
    ] {
        let shown = words(&format!("Lemma l: (f a) Proof: {chain} QED"), &[]);
        assert!(shown.contains(expected), "{shown}");
    }
}

#[test]
fn a_function_is_boolean_only_if_it_is_so_for_all_arguments() {
    for (fact, sign) in [
        ("(defthm b (booleanp (r x y)))", '≡'),
        ("(definec r (x y :all) :bool (f x y))", '≡'),
        ("(defthm b (booleanp (r x x)))", '='),
        ("(defthm b (booleanp (r x nil)))", '='),
        ("(property b (x y :nat) (booleanp (r x y)))", '='),
        ("(definec r (x y :nat) :bool (f x y))", '='),
    ] {
        let shown = words(&format!("{fact} (defthm p (== (r a b) (r b a)))"), &[]);
        assert!(shown.contains(&format!("r(a, b) {sign} r(b, a)")), "{shown}");
    }
}

#[test]
fn only_constraints_are_postulates() {
    let text = "(encapsulate (((f *) => *)) (local (defun f (x) x)) (defthm a (f t)))\n\
                (encapsulate () (defthm b (f t))) (defthm c (f t))";
    let shown = words(text, &[]);
    assert!(["Postulate a", "Property b", "Property c"].iter().all(|it| shown.contains(it)), "{shown}");
}

/// The text of the PDF.
fn compile(latex: &str) -> String {
    let workspace = Workspace::new();
    let file = workspace.write("page.tex", latex);
    let run = |program: &str, arguments: &[&str]| {
        let run = Run::of(Command::new(program).args(arguments).current_dir(file.parent().unwrap()));
        assert_eq!(run.code, 0, "{}", run.stdout);
        run.stdout
    };
    run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "page.tex"]);
    run("pdftotext", &["page.pdf", "-"])
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_compiles_the_library() {
    let read = |file: &Path| fs::read_to_string(file).unwrap();
    for file in project_files("proofs", "proof") {
        assert!(compile(&page(&read(&file), &["latex"])).contains("Not checked"), "{}", file.display());
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_prints_markup_as_text_and_needs_no_package_for_fragments() {
    let deep = format!("Lemma deep: {}x{} Proof: t QED", "(/ 1 ".repeat(300), ")".repeat(300));
    let signs = "• ∘ ⋆ ⋄ ↑ ↓ ⊓ ⊔ ∩ ∪ ⊕ ⊗ ++ ⊑ ⊒ ⊆ ⊇ ⊂ ⊃ ≺ ≻ ∼ ≈ | ∧ ∨".split(' ').enumerate();
    let signs: String =
        signs.map(|(n, sign)| format!("; notation: f{n} {sign}\n(defthm p{n} (f{n} a b))\n")).collect();
    assert_eq!(words(&signs, &[]).matches("stands for").count(), 26);
    let fragments = [
        page(MARKUP, &["latex", "--fragment"]),
        page(MARKUP, &["latex", "--fragment", "--lisp"]),
        page(TOUR, &["latex", "--fragment"]),
        page(SHORT, &["latex", "--fragment"]),
        page(&signs, &["latex", "--fragment"]),
        page(&deep, &["latex", "--fragment"]),
    ];
    let printed = compile(&format!(
        "\\documentclass{{article}}\\begin{{document}}{}\\end{{document}}",
        fragments.concat()
    ));
    for text in [r#""<script>\\input{missing}%_""#, r"\end{document}", "[U+6570]", "Theorem grows"] {
        assert!(printed.contains(text), "{text} is not in {printed}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_keeps_an_id_inside_a_narrow_column() {
    let workspace = Workspace::new();
    let certificate = &project_files("certs", "calcert")[0];
    let run = workspace.run(["render", certificate.to_str().unwrap(), "--to", "latex", "--fragment"]);
    let (head, _) = run.stdout.split_once("}\\medskip").unwrap();
    let id = head.split("Certificate \\texttt{").nth(1).unwrap().lines().next().unwrap();
    let id = id.replace("\\calcertbreak{}", "").replace('}', "");
    // A column of acmart's sigconf is 241 pt wide. What lies outside the paper is not printed.
    let printed = compile(&format!(
        "\\documentclass{{article}}\\usepackage[paperwidth=243pt,margin=1pt]{{geometry}}\
         \\begin{{document}}{head}}}\\end{{document}}"
    ));
    assert!(id.len() == 64 && printed.replace('\n', "").contains(&id), "{id} is not in {printed}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_huge_form_is_not_held_twice() {
    let workspace = Workspace::new();
    workspace
        .write("a.proof", format!("(encapsulate () (local (f {})))", ("'".repeat(400) + "a ").repeat(1500)));
    let peak = |arguments: &[&str]| {
        let id = workspace.command().args(arguments).stdout(Stdio::null()).spawn().map(|child| child.id());
        // SAFETY: zeros are a valid `rusage`, and both pointers outlive the call.
        let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
        assert!(unsafe { libc::wait4(id.unwrap() as i32, &mut status, 0, &mut usage) } > 0);
        (libc::WEXITSTATUS(status), usage.ru_maxrss)
    };
    let (_, read) = peak(&["check", "--syntax-only", "a.proof"]);
    let (code, rendered) = peak(&["render", "a.proof", "--to", "html"]);
    assert!(code == 0 && rendered < read * 7 / 5, "exit {code}: {rendered} kB against {read} kB");
}
