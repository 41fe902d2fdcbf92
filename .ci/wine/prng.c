// bcryptprimitives.dll, for a Wine that lacks it. Go's runtime does not start
// without ProcessPrng.
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size)
{
	return RtlGenRandom(data, (ULONG)size);
}
