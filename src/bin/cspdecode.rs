//! The `cspdecode` command.

mod heap;

fn main() {
    neotame::Command::Cspdecode.run()
}
