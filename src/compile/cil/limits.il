// Mono dies when its stack overflows, and lets its heap grow without bound.
.class private abstract sealed Limits extends [mscorlib]System.Object
{
  .field private static int32 slotsSinceCheck
  .field private static native int stackFloor

  // 1 GiB, unless the process has a lower hard limit: Mono would silently give a thread no more.
  .method public static int32 StackSize()
  {
    .locals init (int64[] softAndHard)
    ldc.i4.2  newarr [mscorlib]System.Int64  stloc softAndHard
    .try {
      ldc.i4.3  ldloc softAndHard  call int32 Limits::getrlimit(int32, int64[])  pop
      leave Asked
    } catch [mscorlib]System.TypeLoadException {  // this is not Unix
      pop
      leave Asked
    }
  Asked:
    ldloc softAndHard  ldc.i4.1  ldelem.i8  ldc.i8 0  ble Largest
    ldloc softAndHard  ldc.i4.1  ldelem.i8  ldc.i8 0x40000000  bge Largest
    ldloc softAndHard  ldc.i4.1  ldelem.i8  conv.i4
    ret
  Largest:
    ldc.i4 0x40000000
    ret
  }

  .method private static pinvokeimpl("libc" cdecl) int32 getrlimit(int32 resource, int64[] limits)
      cil managed preservesig {}

  // Calls may use seven eighths of the stack, downward from the address of this local variable.
  .method public static void MarkStack()
  {
    .locals init (int32 here)
    ldloca here  conv.u
    call int32 Limits::StackSize()  ldc.i4.8  div  ldc.i4.7  mul  conv.u
    sub  stsfld native int Limits::stackFloor
    ret
  }

  // The count stops a runaway early. The second check is for methods with very large frames.
  .method public static void CheckDepth(int32 depth)
  {
    ldarg depth  ldc.i4 2000000  bgt TooDeep
    ldarga depth  conv.u  ldsfld native int Limits::stackFloor  blt.un Full
    ret
  Full:
    ldstr "the pending calls have filled the stack"  call class Failure Failure::Limit(string)
    throw
  TooDeep:
    ldstr "more than 2,000,000 calls are pending"  call class Failure Failure::Limit(string)
    throw
  }

  // Notes that an object with this many slots is made, and now and then looks at the heap.
  .method public static void Allocate(int32 slots)
  {
    ldsfld int32 Limits::slotsSinceCheck  ldarg slots  add  ldc.i4.1  add
    dup  stsfld int32 Limits::slotsSinceCheck
    ldc.i4 100000  blt Done
    call void Limits::CheckHeap()
  Done:
    ret
  }

  // Collects at 768 MiB, and fails if more than 512 MiB survive.
  .method private static void CheckHeap()
  {
    ldc.i4.0  stsfld int32 Limits::slotsSinceCheck
    ldc.i4.0  call int64 [mscorlib]System.GC::GetTotalMemory(bool)  ldc.i8 0x30000000  blt Done
    call void [mscorlib]System.GC::Collect()
    ldc.i4.0  call int64 [mscorlib]System.GC::GetTotalMemory(bool)  ldc.i8 0x20000000  blt Done
    ldstr "the run needs more than 512M of memory"  call class Failure Failure::Limit(string)
    throw
  Done:
    ret
  }
}
