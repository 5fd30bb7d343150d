//! Machine code in executable memory, and the call into it.

use memmap2::Mmap;

use super::abi::{BEFORE, Context, Helper, MachineCode, WAYS_OUT};
use super::executable::executable;
use super::plan::Target;
use crate::compiler::frame::{BOTTOM, CEILING, Frame};
use crate::compiler::interpreter::Host;
use crate::compiler::routes::LOG;
use crate::compiler::slot::Leaving;
use crate::compiler::{Array, Compile};
use crate::core::Point;

extern "C" fn helper<R: Compile, const WHICH: usize>(
    host: &mut Host<'_, '_, R>,
    a: i64,
    b: i64,
    c: i64,
) -> i64 {
    use Helper::*;
    match Helper::ALL[WHICH] {
        Load => return host.rules.load(Point::new(a, b)),
        Store => host.rules.store(Point::new(a, b), c),
        IsProtected => return host.code.is_protected(Point::new(a, b)).into(),
        WriteByte => host.io.write(&[a as u8]),
        WriteNumber => host.io.write_number(a),
        PickExit => return host.pick_exit() as i64,
        Apply => return R::apply(c as u16, a, b),
        PeekAside => return host.rules.peek_aside(b as usize, a as usize),
        DepthAside => return host.rules.depth_aside(b as usize) as i64,
        PointerId => return host.rules.id_on_seat(b as usize).into(),
        PopAside => host.rules.pop_aside(b as usize, a as usize),
        PushAside => host.rules.push_aside(b as usize, a),
    }
    0
}

pub struct Region {
    function: Mmap,
    target: Target,
    counters: usize,
    needs_log: bool,
}

impl Region {
    /// `None` where the system refuses executable memory.
    pub fn load(code: MachineCode) -> Option<Region> {
        let function = executable(&code.bytes)?;
        let is_aligned = (function.as_ptr().addr() as u64).is_multiple_of(code.alignment);
        let MachineCode { target, counters, needs_log, .. } = code;
        is_aligned.then_some(Region { function, target, counters, needs_log })
    }

    #[inline(never)]
    pub fn run<R: Compile>(
        &self,
        door: u32,
        frame: &mut Frame,
        host: &mut Host<'_, '_, R>,
        counters: &mut [u64],
    ) -> Leaving {
        let flags = host.code.row_flags();
        assert!(self.target.fits(host.rules) && counters.len() >= self.counters);
        assert!(self.target.memory.code_cells().is_none_or(|cells| flags.len() as i64 > cells));
        assert!(
            (BOTTOM..frame.window.len()).contains(&frame.top) && (!self.needs_log || frame.log.len() == LOG)
        );
        let (cells, page_marks) = match host.rules.array().filter(|_| self.target.flat.is_some()) {
            Some(Array::Words(array)) => addresses(array.flatten(self.target.marks_pages)),
            Some(Array::Bytes(array)) => addresses(array.flatten(self.target.marks_pages)),
            None => (std::ptr::null_mut(), std::ptr::null_mut()),
        };
        let code_area = host.code.plane_area();
        let window = frame.window.as_mut_ptr();
        let mut context = Context {
            fuel: frame.fuel,
            variables: frame.variables,
            top: window.wrapping_add(frame.top),
            floor: window.wrapping_add(frame.floor),
            bottom: window.wrapping_add(BOTTOM),
            ceiling: window.wrapping_add(CEILING),
            cells,
            page_marks,
            code_flags: flags.as_ptr(),
            code_area: code_area.map_or([0; 4], |area| [area.min.x, area.min.y, area.width(), area.height()]),
            counters: counters.as_mut_ptr(),
            log: frame.log.as_mut_ptr(),
            host: std::ptr::from_mut(host).cast(),
            helpers: [
                helper::<R, 0> as *const (),
                helper::<R, 1> as *const (),
                helper::<R, 2> as *const (),
                helper::<R, 3> as *const (),
                helper::<R, 4> as *const (),
                helper::<R, 5> as *const (),
                helper::<R, 6> as *const (),
                helper::<R, 7> as *const (),
                helper::<R, 8> as *const (),
                helper::<R, 9> as *const (),
                helper::<R, 10> as *const (),
                helper::<R, 11> as *const (),
            ],
        };
        // SAFETY: `function` has this signature, and lives as long as `self`. It touches only
        // `context` and what that points to, all of which is borrowed for this call. It stays within
        // the sizes that the assertions above compare with: see the module comment of `codegen`.
        // No helper moves or frees any of that memory, and none unwinds.
        #[allow(unsafe_code)]
        let way_out = unsafe {
            let function: extern "C" fn(*mut Context, i64) -> i64 =
                std::mem::transmute(self.function.as_ptr());
            function(&raw mut context, door.into()) as usize
        };
        frame.fuel = context.fuel;
        frame.variables = context.variables;
        frame.top = (context.top.addr() - window.addr()) / size_of::<i64>();
        Leaving { slot: way_out / WAYS_OUT, link: Some(way_out % WAYS_OUT).filter(|&link| link != BEFORE) }
    }
}

fn addresses<T>((cells, page_marks): (&mut [T], &mut [u8])) -> (*mut u8, *mut u8) {
    (cells.as_mut_ptr().cast(), page_marks.as_mut_ptr())
}
