fn main() {
    let device = ash::Device::open();
    device.cmd_set_scissor(&[]); // The first.
    device.cmd_set_scissor(&[]); // The second.
    println!("done");
}
