//! Debian has no ash, so this stands in for it: a crate of that name with an inlined method, built in a package folder.

#[repr(C)]
pub struct Device {
    before: [usize; 3],
    commands: usize,
    set_scissor: extern "system" fn(usize, u32, u32, *const [i32; 4]),
    calls: i32,
}

extern "C" {
    fn openHost(host: *mut Device);
}

impl Device {
    pub fn open() -> Device {
        let mut device = std::mem::MaybeUninit::uninit();
        unsafe {
            openHost(device.as_mut_ptr());
            device.assume_init()
        }
    }

    #[inline]
    pub fn cmd_set_scissor(&self, scissors: &[[i32; 4]]) {
        (self.set_scissor)(self.commands, 0, scissors.len() as u32, scissors.as_ptr());
    }
}
