/* A merge's frames, with what is known of each.  */
#pragma once

#include "merge/merge.h"

#include <gtk/gtk.h>

typedef struct LatFrameList LatFrameList;

/* Makes a list that its widget owns.  After an edit, it calls EDITED with DATA, a key of the merge,
 * and that key's new value.  A NARROW list, for a side panel, has fewer columns and more rows.  */
LatFrameList *lat_frame_list_new (gboolean narrow,
                                  void (*edited) (gpointer data, const gchar *key,
                                                  const gchar *value),
                                  gpointer data);
GtkWidget *lat_frame_list_widget (const LatFrameList *list);

/* One row for each of NAMES.  FRAMES, for the thumbnails, is NULL if they could not be loaded.  */
void lat_frame_list_set_frames (LatFrameList *list, const GPtrArray *names,
                                const GPtrArray *frames);
void lat_frame_list_show_merge (LatFrameList *list, const LatMerge *merge);

/* The index of the selected frame, from 0; or -1.  */
gint lat_frame_list_selected (const LatFrameList *list);
GtkTreeSelection *lat_frame_list_selection (const LatFrameList *list);
