//! Writing, progress and signals.

use std::time::Duration;

/// Items in a block of output: about 400 kB of clauses, which stays in a core's cache.
pub(crate) const BLOCK_ITEMS: usize = 1 << 16;

/// Fewer blocks are formatted sooner than threads would start.
pub(crate) const MIN_SHARED_BLOCKS: usize = 4;

/// More threads than this, formatting blocks, would only wait for the one that writes.
pub(crate) const MAX_WRITERS: usize = 8;

/// Work that ends sooner shows no progress: it would only flicker.
pub(crate) const PROGRESS_DELAY: Duration = Duration::from_millis(700);

/// Progress is drawn this often, which is as fast as it can be read.
pub(crate) const PROGRESS_REFRESH: Duration = Duration::from_millis(100);

/// `-v` says this often how a search stands.
pub(crate) const REPORT_INTERVAL: Duration = Duration::from_secs(2);

/// How long after a signal the last lines may wait for a reader that is not reading.
pub(crate) const GRACE: Duration = Duration::from_secs(2);

/// Bytes that are set aside, and freed when memory runs out: ample for removing the temporary files.
pub(crate) const RESERVE_BYTES: usize = 4 << 20;
