//! The `csp2cnf` command.

fn main() {
    neotame::__private_main::csp2cnf()
}
