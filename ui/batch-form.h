/* The batch's folders, and what each tool is to do.  */
#pragma once

#include "batch/choices.h"
#include "widgets.h"

/* By LatBatchChoice: boxes for the tools, and entries for the rest.  */
typedef struct
{
  GtkWidget *fields[LAT_N_CHOICES];
} LatBatchForm;

/* Adds the folders to one box and the tools to the other.  CHANGED is called with DATA when a box
 * has changed, or the user is done with an entry.  */
void lat_batch_form_init (LatBatchForm *form, GtkWidget *folders, GtkWidget *tools,
                          gchar *const *choices, void (*changed) (gpointer data), gpointer data);
gchar **lat_batch_form_read (const LatBatchForm *form);

/* The folders stay.  */
void lat_batch_form_reset (const LatBatchForm *form);
