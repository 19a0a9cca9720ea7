//! Finds diagnostics on other threads, and drops the work that a later change has made stale.
//!
//! A document has at most one check waiting, for its latest text. That starts once the typing
//! pauses. One that has started gives up at its next stage, and its result is never shown.

use super::FAULT;
use super::convert::{Encoding, Places, Spelling};
use super::publish::{Finding, findings};
use grammar_tools::ide::{RuleSets, Workspace};
use std::collections::{BTreeSet, HashMap};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How long a text must stay as it is before it is checked.
const PAUSE: Duration = Duration::from_millis(100);
/// With two, a stale check that is in the middle of a long stage does not hold up the next.
const THREADS: usize = 2;
/// What the main thread has, on which the command runs the same code.
const STACK_BYTES: usize = 8 << 20;

/// Tells a check from the later ones of its document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ticket(u64);

/// The result of a check.
pub struct Finished {
    pub path: PathBuf,
    pub ticket: Ticket,
    pub findings: Vec<Finding>,
    pub sets: Vec<RuleSets>,
    /// The files of the document's grammars.
    pub files: BTreeSet<PathBuf>,
}

struct Job {
    path: PathBuf,
    ticket: Ticket,
    due: Instant,
    workspace: Workspace,
    encoding: Encoding,
    spellings: HashMap<PathBuf, Spelling>,
}

#[derive(Default)]
struct Queue {
    /// The first is due first.
    waiting: Vec<Job>,
    /// The one check of each document whose result is wanted.
    wanted: HashMap<PathBuf, Ticket>,
    last: Ticket,
}

#[derive(Clone, Default)]
pub struct Checker {
    queue: Arc<Mutex<Queue>>,
    has_job: Arc<Condvar>,
}

impl Checker {
    /// Its threads end with the process.
    pub fn start(deliver: impl Fn(Finished) + Clone + Send + 'static) -> Self {
        let checker = Self::default();
        for _ in 0..THREADS {
            let (checker, deliver) = (checker.clone(), deliver.clone());
            let work = move || loop {
                checker.run(&checker.next_job()).into_iter().for_each(&deliver);
            };
            // If no thread can be had there are no diagnostics, but all else works.
            _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
        }
        checker
    }

    pub fn request(
        &self,
        path: &Path,
        workspace: &Workspace,
        encoding: Encoding,
        spellings: &HashMap<PathBuf, Spelling>,
    ) {
        let mut queue = self.lock();
        queue.last.0 += 1;
        let (ticket, due) = (queue.last, Instant::now() + PAUSE);
        let (workspace, spellings) = (workspace.clone(), spellings.clone());
        queue.wanted.insert(path.into(), ticket);
        queue.waiting.retain(|job| job.path != path);
        queue.waiting.push(Job { path: path.into(), ticket, due, workspace, encoding, spellings });
        self.has_job.notify_all();
    }

    /// Drops any check of a document.
    pub fn cancel(&self, path: &Path) {
        let mut queue = self.lock();
        queue.wanted.remove(path);
        queue.waiting.retain(|job| job.path != path);
    }

    /// Whether the check with this ticket is of the document's latest text.
    pub fn is_current(&self, path: &Path, ticket: Ticket) -> bool {
        self.lock().wanted.get(path) == Some(&ticket)
    }

    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn next_job(&self) -> Job {
        let mut queue = self.lock();
        loop {
            let wait = queue.waiting.first().map(|job| job.due.duration_since(Instant::now()));
            queue = match wait {
                Some(Duration::ZERO) => return queue.waiting.remove(0),
                Some(wait) => {
                    self.has_job.wait_timeout(queue, wait).unwrap_or_else(PoisonError::into_inner).0
                }
                None => self.has_job.wait(queue).unwrap_or_else(PoisonError::into_inner),
            };
        }
    }

    fn run(&self, job: &Job) -> Option<Finished> {
        let Job { path, ticket, workspace, encoding, spellings, .. } = job;
        let finished = |findings, sets, files| Finished {
            path: path.clone(),
            ticket: *ticket,
            findings,
            sets,
            files,
        };
        let check = || {
            let project = workspace.project(path);
            let checked = project.check(&|| self.is_current(path, *ticket))?;
            let findings =
                findings(&checked.problems, &mut Places::new(workspace, *encoding, spellings));
            Some(finished(findings, checked.sets, project.files().map(PathBuf::from).collect()))
        };
        catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|_| {
            Some(finished(vec![Finding::at_start(path, FAULT)], Vec::new(), BTreeSet::new()))
        })
    }
}
