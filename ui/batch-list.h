/* A batch's brackets, each with its frames under it, and the buttons that correct them.  */
#pragma once

#include "batch/batch.h"
#include "thumbnails.h"

typedef struct
{
  GtkWidget *widget, *view;
  GtkTreeStore *store;
  LatThumbnails *thumbnails;
  GPtrArray *groups;   /* or NULL */
  gconstpointer shown; /* the group that SELECTED was last called for; only compared */
  gboolean filling;
  void (*selected) (gpointer data, const LatGroup *group); /* which may be NULL */
  gpointer data;
} LatBatchList;

void lat_batch_list_init (LatBatchList *list,
                          void (*selected) (gpointer data, const LatGroup *group), gpointer data);

/* Takes GROUPS over, which may be NULL.  */
void lat_batch_list_set (LatBatchList *list, GPtrArray *groups);
void lat_batch_list_show_ending (LatBatchList *list, const LatJobResult *ending);
