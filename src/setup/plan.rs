//! The tasks of the build, and which must wait for which.

use std::path::PathBuf;

use super::layout::Layout;
use super::lookup::on_path;
use super::mirror::Mirror;
use super::packages::{BOOKS, CERTIFICATES, Package, SBCL, SOURCES};
use super::platform::Platform;
use super::schedule::Task;
use super::{SetupError, acl2, image, mirror, sbcl};

const GET_SBCL: &str = "prepare SBCL";
const BUILD_ACL2: &str = "build ACL2";
const SUPPLY_FILES: &str = "add the files that Debian omits";
const SAVE_IMAGE: &str = "save the ACL2s image";

pub struct Plan<'a> {
    layout: &'a Layout,
    mirrors: Vec<Mirror>,
    own_sbcl: Option<PathBuf>,
}

impl<'a> Plan<'a> {
    pub fn for_this_machine(layout: &'a Layout) -> Result<Self, SetupError> {
        let own_sbcl = on_path("sbcl");
        if own_sbcl.is_none() && !Platform::THIS.runs_pinned_sbcl() {
            let reason = "calcert can download it only for Linux on x86-64".to_owned();
            return Err(SetupError::NoSbcl { reason });
        }
        Ok(Self { layout, mirrors: mirror::all()?, own_sbcl })
    }

    pub fn mirrors(&self) -> &[Mirror] {
        &self.mirrors
    }

    /// The packages that are needed and not yet here.
    pub fn downloads(&self) -> Vec<&'static Package> {
        let sbcl = self.own_sbcl.is_none().then_some(&SBCL);
        let needed = [&SOURCES, &BOOKS, &CERTIFICATES].into_iter().chain(sbcl);
        needed.filter(|it| !it.is_downloaded(self.layout)).collect()
    }

    /// In order of urgency: ACL2 is built while the books are fetched and unpacked.
    pub fn tasks(&self) -> Vec<Task<'_>> {
        let layout = self.layout;
        let mut tasks = vec![self.download(&SOURCES), self.unpack(&SOURCES)];
        match &self.own_sbcl {
            Some(path) => tasks.push(Task::new(GET_SBCL, 1, |_| sbcl::adopt(path, layout))),
            None => tasks.extend([
                self.download(&SBCL),
                Task::new(GET_SBCL, 1, |progress| sbcl::unpack(&self.mirrors, layout, progress))
                    .after([downloading(&SBCL)]),
            ]),
        }
        tasks.extend([
            Task::new(BUILD_ACL2, 55, |_| acl2::build(layout))
                .after([GET_SBCL.to_owned(), unpacking(&SOURCES)]),
            self.download(&BOOKS),
            self.download(&CERTIFICATES),
            self.unpack(&CERTIFICATES),
            self.unpack(&BOOKS),
            Task::new(SUPPLY_FILES, 0, |_| acl2::supply_missing_files(layout))
                .after([unpacking(&BOOKS), unpacking(&CERTIFICATES)]),
        ]);
        tasks.extend(acl2::BOOKS.iter().map(|book| {
            Task::new(certifying(book.name), book.seconds, move |_| acl2::certify(book, layout))
                .after([BUILD_ACL2, SUPPLY_FILES])
                .after(book.includes.iter().map(|name| certifying(name)))
        }));
        tasks.extend([
            Task::new(SAVE_IMAGE, 35, |_| image::save(layout))
                .after(acl2::BOOKS.iter().map(|book| certifying(book.name))),
            Task::new("test the image", 3, |_| image::test(layout)).after([SAVE_IMAGE]),
        ]);
        tasks
    }

    fn download(&self, package: &'static Package) -> Task<'_> {
        Task::new(downloading(package), rough_seconds(package), move |progress| {
            package.download(&self.mirrors, self.layout, progress)
        })
    }

    fn unpack(&self, package: &'static Package) -> Task<'_> {
        Task::new(unpacking(package), rough_seconds(package), move |_| {
            package.unpack(&self.layout.debian(), self.layout)
        })
        .after([downloading(package)])
    }
}

fn rough_seconds(package: &Package) -> u64 {
    package.size.div_ceil(15_000_000)
}

fn downloading(package: &Package) -> String {
    format!("download {}", package.name)
}

fn unpacking(package: &Package) -> String {
    format!("unpack {}", package.name)
}

fn certifying(book: &str) -> String {
    format!("certify acl2s/{book}")
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::path::Path;

    use super::*;

    /// The scheduler takes a name that it does not know for a task done in an earlier run.
    #[test]
    fn each_task_needs_only_tasks_before_it() {
        let layout = Layout::in_home(Path::new("/unused"));
        for own_sbcl in [None, Some(PathBuf::from("sbcl"))] {
            let plan = Plan { layout: &layout, mirrors: Vec::new(), own_sbcl };
            let mut earlier = BTreeSet::new();
            for task in plan.tasks() {
                for need in &task.needs {
                    assert!(earlier.contains(need), "{} needs {need}", task.name);
                }
                assert!(earlier.insert(task.name));
            }
        }
    }
}
