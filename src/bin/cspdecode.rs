//! The `cspdecode` command.

fn main() {
    neotame::__private_main::cspdecode()
}
