/* Which System V functions an ELF file imports. The file is untrusted. */
#include <elf.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/array.h"
#include "proc/reader.h"

enum {
	LARGEST_TABLE = 32 << 20
};

/*
 * shmctl, semctl and msgctl are left out on purpose: programs that only clean up objects, such as
 * systemd, import these and none of the calls below.
 */
static const struct {
	const char *name;
	ipck_types gets, operates;
} functions[] = {
	{ "shmget", .gets = IPCK_TYPE_BIT(IPCK_SHM) },
	{ "semget", .gets = IPCK_TYPE_BIT(IPCK_SEM) },
	{ "msgget", .gets = IPCK_TYPE_BIT(IPCK_MSG) },
	{ "shmat", .operates = IPCK_TYPE_BIT(IPCK_SHM) },
	{ "semop", .operates = IPCK_TYPE_BIT(IPCK_SEM) },
	{ "semtimedop", .operates = IPCK_TYPE_BIT(IPCK_SEM) },
	{ "__semtimedop64", .operates = IPCK_TYPE_BIT(IPCK_SEM) },
	{ "msgsnd", .operates = IPCK_TYPE_BIT(IPCK_MSG) },
	{ "msgrcv", .operates = IPCK_TYPE_BIT(IPCK_MSG) },
};

struct elf {
	int fd;
	bool wide;	      /* 64-bit */
	uint64_t sections_at; /* the offset of the table of sections */
	uint32_t section_count;
};

/* A field of a structure that has a 32-bit and a 64-bit form, from unaligned bytes. */
#define FIELD(elf, bytes, type, name)                                                             \
	((elf)->wide                                                                              \
		 ? load((bytes) + offsetof(Elf64_##type, name), sizeof((Elf64_##type){ 0 }.name)) \
		 : load((bytes) + offsetof(Elf32_##type, name), sizeof((Elf32_##type){ 0 }.name)))
#define SIZE_OF(elf, type) ((elf)->wide ? sizeof(Elf64_##type) : sizeof(Elf32_##type))

static uint64_t load(const char *bytes, size_t size)
{
	union {
		uint16_t half;
		uint32_t word;
		uint64_t wide;
	} value = { .wide = 0 };

	memcpy(&value, bytes, size);
	if (size == sizeof(value.half))
		return value.half;
	return size == sizeof(value.word) ? value.word : value.wide;
}

/* Returns those bytes of the file with a NUL behind them, for the caller to free; or NULL. */
static char *read_part(const struct elf *elf, uint64_t offset, uint64_t size)
{
	char *bytes = size <= LARGEST_TABLE ? calloc((size_t)size + 1, 1) : NULL;

	if (bytes && pread(elf->fd, bytes, (size_t)size, (off_t)offset) == (ssize_t)size)
		return bytes;
	free(bytes);
	return NULL;
}

static void add_symbol(const char *name, bool imported, struct ipck_code_file *file)
{
	/* Go makes its own system calls. Every Go program that is linked with C exports this. */
	if (!imported && strcmp(name, "crosscall2") == 0)
		file->is_static = true;
	for (size_t i = 0; imported && i < IPCK_COUNT(functions); i++) {
		if (strcmp(name, functions[i].name) == 0) {
			file->gets |= functions[i].gets;
			file->operates |= functions[i].operates;
		}
	}
}

/* This and the next function return whether the imports could be read. */
static bool add_symbols(const struct elf *elf, const char *table, const char *strings,
			bool is_program, struct ipck_code_file *file)
{
	const uint64_t size = FIELD(elf, table, Shdr, sh_size);
	const uint64_t names_size = FIELD(elf, strings, Shdr, sh_size);
	char *const symbols = read_part(elf, FIELD(elf, table, Shdr, sh_offset), size);
	char *const names = read_part(elf, FIELD(elf, strings, Shdr, sh_offset), names_size);
	bool imports = false;

	for (size_t at = 0; symbols && names && at + SIZE_OF(elf, Sym) <= size;
	     at += SIZE_OF(elf, Sym)) {
		const uint64_t name = FIELD(elf, symbols + at, Sym, st_name);
		const bool imported = FIELD(elf, symbols + at, Sym, st_shndx) == SHN_UNDEF;

		if (!name || name >= names_size)
			continue;
		imports |= imported;
		add_symbol(names + name, imported, file);
	}
	/* A program that imports nothing at all is static. */
	const bool is_static = is_program && !imports;
	const bool understood = symbols && names && !is_static;

	free(symbols);
	free(names);
	return understood;
}

static bool add_sections(const struct elf *elf, bool is_program, struct ipck_code_file *file)
{
	const size_t each = SIZE_OF(elf, Shdr);
	char *const sections =
		read_part(elf, elf->sections_at, (uint64_t)elf->section_count * each);
	bool understood = false;

	for (size_t i = 0; sections && i < elf->section_count; i++) {
		const char *section = sections + i * each;
		const uint64_t link = FIELD(elf, section, Shdr, sh_link);

		if (FIELD(elf, section, Shdr, sh_type) == SHT_DYNSYM && link < elf->section_count) {
			understood =
				add_symbols(elf, section, sections + link * each, is_program, file);
			break;
		}
	}
	free(sections);
	return understood;
}

void ipck_code_file_read(int fd, bool is_program, struct ipck_code_file *file)
{
	char header[sizeof(Elf64_Ehdr)];
	struct elf elf = { .fd = fd };

	if (pread(fd, header, sizeof(header), 0) != sizeof(header) ||
	    memcmp(header, ELFMAG, SELFMAG) != 0) {
		file->is_static = true;
		return;
	}
	elf.wide = header[EI_CLASS] == ELFCLASS64;
	elf.sections_at = FIELD(&elf, header, Ehdr, e_shoff);
	elf.section_count = (uint32_t)FIELD(&elf, header, Ehdr, e_shnum);
	if (!add_sections(&elf, is_program, file))
		file->is_static = true;
}
