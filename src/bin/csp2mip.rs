//! The `csp2mip` command.

fn main() {
    neotame::__private_main::csp2mip()
}
