//! The `csp2cnf` command.

mod heap;

fn main() {
    neotame::Command::Csp2cnf.run()
}
