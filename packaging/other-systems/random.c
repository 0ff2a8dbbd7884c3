/* Wine 8 lacks bcryptprimitives.dll, without which a Rust program ends before it starts. */

#include <windows.h>

BOOLEAN WINAPI SystemFunction036(void *bytes, ULONG length);

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T length) {
  return SystemFunction036(bytes, (ULONG)length);
}
