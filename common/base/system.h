/* The few things that GLib cannot do alike on every system.  system-unix.c and system-windows.c
 * each supply all of them.  */
#pragma once

#include "base/base.h"

/* Tunes the process for large pictures.  Called once, by lat_init().  */
void lat_system_prepare (void);

/* The bytes that this process can still use, within the machine's memory and all limits on it.  */
gdouble lat_system_memory_left (void);

/* Asks for BLOCK to be mapped in large pages, which are quicker to fault in.  Returns BLOCK.  */
gpointer lat_prefer_huge_pages (gpointer block, gsize bytes);

/* Hands back the whole pages of BLOCK, whose content is no longer wanted.  It stays allocated.  */
void lat_discard_pages (gpointer block, gsize bytes);
/* Hands back what has been freed, ahead of a large allocation that could not use it.  */
void lat_trim_heap (void);

/* An empty file that one process at a time can hold.  The system releases it if that one dies.  */
typedef struct LatLock LatLock;

/* Makes the file if need be.  Returns NULL and sets errno on failure: EBUSY if it is held.  */
LatLock *lat_lock_take (const gchar *path);
/* Removes the file, and frees LOCK.  */
void lat_lock_release (LatLock *lock);

/* The number of the parent process.  It changes if that process ends.  */
gint lat_system_parent (void);

/* A new array: the program's arguments, in GLib's encoding for file names.  */
gchar **lat_system_arguments (gchar **argv);

/* A new text, for bindtextdomain(): where the translations are installed.  It may be NULL.  */
gchar *lat_system_locale_folder (void);
