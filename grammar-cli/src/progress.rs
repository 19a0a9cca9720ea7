//! A line that says what the command is busy with, on a terminal and only if that takes long.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(500);

/// Runs `work`, which must print nothing, showing `doing` and the seconds so far.
pub fn during<T>(doing: &str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (running, watch) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let (start, mut line) = (Instant::now(), String::new());
            while watch.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                line = format!("{doing}: {} s", start.elapsed().as_secs());
                _ = write!(io::stderr(), "\r{line}");
            }
            if !line.is_empty() {
                _ = write!(io::stderr(), "\r{}\r", " ".repeat(line.len()));
            }
        });
        let _running = running;
        work()
    })
}
