//! The `cspsolve` command.

/// A search spends much of its time on small blocks, in the linked solver too, and mimalloc serves
/// those faster than the system does.
#[global_allocator]
static HEAP: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    neotame::__private_main::cspsolve()
}
