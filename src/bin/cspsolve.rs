//! The `cspsolve` command.

mod heap;

fn main() {
    neotame::Command::Cspsolve.run()
}
