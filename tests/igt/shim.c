// SPDX-License-Identifier: GPL-2.0
/* Preloaded into IGT's programs, for two of their assumptions that do not hold here */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <sys/mman.h>
#include <sys/types.h>

#define DRM_MODE_CONNECTOR_SPI	19

/* IGT has no name for an SPI connector, and aborts on the brackets in its "(invalid)". */
const char *kmstest_connector_type_str(int type)
{
	typeof(kmstest_connector_type_str) *igt = dlsym(RTLD_NEXT, __func__);

	return type == DRM_MODE_CONNECTOR_SPI ? "SPI" : igt(type);
}

/* IGT reads from write-only mappings. Real x86 cannot forbid that, but User-Mode Linux does. */
void *mmap64(void *address, size_t length, int protection, int flags, int fd, off64_t offset)
{
	typeof(mmap64) *libc = dlsym(RTLD_NEXT, __func__);

	if (protection & PROT_WRITE)
		protection |= PROT_READ;
	return libc(address, length, protection, flags, fd, offset);
}

void *mmap(void *address, size_t length, int protection, int flags, int fd, off_t offset)
{
	return mmap64(address, length, protection, flags, fd, offset);
}
