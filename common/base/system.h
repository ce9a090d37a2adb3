/* What GLib does not offer portably. system-unix.c and system-windows.c each implement all of
 * it.  */
#pragma once

#include "base/base.h"

/* Tunes the process for large pictures.  Called once, by lat_init().  */
void lat_system_prepare (void);

/* The bytes that this process can still use, within the machine's memory and all limits on it.  */
gdouble lat_system_memory_left (void);

/* Asks for BLOCK to be mapped in large pages, which are quicker to fault in.  Returns BLOCK.  */
gpointer lat_prefer_huge_pages (gpointer block, gsize bytes);

/* Returns BLOCK's physical pages to the system.  The block stays allocated, but its content is
 * lost.  */
void lat_discard_pages (gpointer block, gsize bytes);
/* Returns freed heap memory to the system.  Call it before an allocation too large to reuse that
 * memory.  */
void lat_trim_heap (void);

/* A lock file, which one process at a time can hold.  The system releases it if that process
 * dies.  */
typedef struct LatLock LatLock;

/* Creates and locks the file PATH.  On failure it returns NULL and sets errno, to EBUSY if another
 * process holds the lock.  */
LatLock *lat_lock_take (const gchar *path);
/* Removes the file, and frees LOCK.  */
void lat_lock_release (LatLock *lock);

/* The number of the parent process.  It changes if that process ends.  */
gint lat_system_parent (void);

/* A new array: the program's arguments, in GLib's encoding for file names.  */
gchar **lat_system_arguments (gchar **argv);

/* A new text, for bindtextdomain(): where the translations are installed.  It may be NULL.  */
gchar *lat_system_locale_folder (void);
