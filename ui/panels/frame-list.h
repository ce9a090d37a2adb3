/* A merge's frames, with what is known of each.  */
#pragma once

#include "merge/merge.h"

#include <gtk/gtk.h>

typedef struct LatFrameList LatFrameList;

/* EDITED is called with DATA, and with a key of the merge and the value that the user's edit
 * amounts to.  A NARROW list, for a side panel, has fewer columns and more rows.  The list lives as
 * long as its widget.  */
LatFrameList *lat_frame_list_new (gboolean narrow,
                                  void (*edited) (gpointer data, const gchar *key,
                                                  const gchar *value),
                                  gpointer data);
GtkWidget *lat_frame_list_widget (const LatFrameList *list);

/* One row for each of NAMES.  FRAMES, for the thumbnails, is NULL if they could not be loaded.  */
void lat_frame_list_set_frames (LatFrameList *list, const GPtrArray *names,
                                const GPtrArray *frames);
void lat_frame_list_show_merge (LatFrameList *list, const LatMerge *merge);

/* Counted from 0; -1 for none.  */
gint lat_frame_list_selected (const LatFrameList *list);
GtkTreeSelection *lat_frame_list_selection (const LatFrameList *list);
