//! The `csp2asp` command.

mod heap;

fn main() {
    neotame::Command::Csp2asp.run()
}
