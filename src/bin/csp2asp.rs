//! The `csp2asp` command.

fn main() {
    neotame::__private_main::csp2asp()
}
