//! One line on a terminal that says how a search stands.
//!
//! It is drawn under the answer's lock, so it must take no memory, as a progress bar would.

use std::io::{self, Cursor, IsTerminal, Write};
use std::time::Duration;

use super::messages::say;
use crate::search::Standing;

const ERASE: &str = "\r\x1b[K";

/// A line that wrapped could not be erased.
const WRAP_OFF: &str = "\x1b[?7l";
const WRAP_ON: &str = "\x1b[?7h";

#[derive(Default)]
pub(super) struct LiveLine {
    drawn: bool,
}

impl LiveLine {
    pub(super) fn is_possible() -> bool {
        io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
    }

    pub(super) fn draw(&mut self, time: Duration, standing: &Standing) {
        let mut line = Cursor::new([0; 256]);
        let composed = write!(line, "{ERASE}{WRAP_OFF}")
            .and_then(|()| compose(&mut line, time, standing))
            .and_then(|()| write!(line, "{WRAP_ON}"));
        if composed.is_ok() {
            let _ = io::stderr().write_all(&line.get_ref()[..line.position() as usize]);
            self.drawn = true;
        }
    }

    /// The same as a comment line that stays.
    pub(super) fn comment(time: Duration, standing: &Standing) -> String {
        let mut line = Vec::new();
        let _ = compose(&mut line, time, standing);
        format!("c {}\n", String::from_utf8_lossy(&line))
    }

    pub(super) fn erase(&mut self) {
        if std::mem::take(&mut self.drawn) {
            say(ERASE);
        }
    }
}

fn compose(line: &mut impl Write, time: Duration, standing: &Standing) -> io::Result<()> {
    write!(line, "{:.1} s", time.as_secs_f64())?;
    match (standing.best(), standing.solutions) {
        (Some(best), _) => write!(line, "  best {best}")?,
        (None, 0) => write!(line, "  no solution yet")?,
        (None, count) => write!(line, "  {count} found")?,
    }
    if let Some(bound) = standing.bound() {
        write!(line, "  bound {bound}")?;
    }
    if let Some(percent) = standing.percent() {
        write!(line, "  gap {percent:.1}%")?;
    }
    Ok(())
}
