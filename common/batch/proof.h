/* A bracket's way through all the tools, kept for the screen: when a setting changes, only the
 * steps from that one on are taken again.  */
#pragma once

#include "batch/options.h"
#include "image/view.h"
#include "merge/merge.h"

/* Reference-counted; not changed once made.  */
typedef struct
{
  LatBatchOptions *options;
  GPtrArray *frames;
  LatMerge *merge;
  LatPicture *merged;
  LatPicture *scene; /* MERGED without its flare */
  LatFilter *flare;  /* or NULL */
  LatFilter *finish; /* from SCENE to the result; or NULL */
  GString *notes;
} LatProof;

/* OPTIONS are the batch's.  EARLIER may be NULL.  No file is written.  */
LatProof *lat_proof_new (GPtrArray *frames, const gchar *options, const LatProof *earlier,
                         const LatProgress *progress, GError **error);
LatProof *lat_proof_ref (LatProof *proof);
void lat_proof_unref (LatProof *proof);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatProof, lat_proof_unref)
