(load "places.scm")
(define scene (open-layer "scene.exr"))

(claim "a run-length Radiance file opens" (same-picture? scene (open-layer "scene.hdr") 0.03))
(for-each
 (lambda (path)
   (save-layer scene path)
   (claim (string-append path " keeps values above 1") (same-picture? scene (open-layer path) 0.03)))
 '("ours.hdr" "ours.xyze" "ours.logluv" "ours.pfm"))
(for-each
 (lambda (path) (claim (string-append path " from pfstools opens") (same-picture? scene (open-layer path) 0.04)))
 '("theirs.hdr"))

(define ordinary (open-layer "2.tif"))
(save-layer ordinary "ordinary.tif")
(claim "ordinary TIFFs stay with GIMP"
       (= sixteen-bits
          (car (gimp-image-get-precision (image-of ordinary)))
          (car (gimp-image-get-precision (open-image "ordinary.tif")))))

(claim "a float TIFF with no profile is linear in a merge" (same-picture? scene (merge-files '("float.tif") "") 0.01))

(define (to-srgb layer path)
  (convert-profile (image-of layer) srgb-profile)
  (save-layer layer path))

(save-layer (tone-map (merge-files '("1.tif" "2.tif" "3.tif") "reference=2") "auto" "output=image") "plain.png")
(for-each
 (lambda (number)
   (let ((frame (open-layer (string-append number ".tif"))))
     (convert-profile (image-of frame) wide-profile)
     (save-layer frame (string-append "wide/" number ".png"))))
 '("1" "2" "3"))
(define wide (merge-files '("wide/1.png" "wide/2.png" "wide/3.png") "reference=2 times='-2 0 +2'"))
(claim "a wide bracket keeps its primaries" (not (same-picture? wide (merge-files '("1.tif" "2.tif" "3.tif") "reference=2") 0.1)))
(to-srgb (tone-map wide "auto" "output=image") "from-wide.png")

(define light (sample wide 200 80 0))
(save-layer (tone-map wide "auto" "") "wide-layer.jpg")
(save-layer (tone-map wide "auto" "output=image") "wide-image.png")
(save-layer wide "kept.exr")
(claim "making a wide merge exportable keeps its light"
       (and (> light 1) (near? light (sample (open-layer "kept.exr") 200 80 0) 0.001)))

(plug-in-hdr-batch RUN-NONINTERACTIVE "wide" "wide-out" "count=3 format=exr merge.reference=2 merge.times='-2 0 +2'")
(plug-in-hdr-batch RUN-NONINTERACTIVE "wide-out" "wide-again" "format=png operator=reinhard")
(to-srgb (tone-map wide "reinhard" "output=image") "not-through-exr.png")
(to-srgb (open-layer "wide-again/1.png") "through-exr.png")

(define released (top-layer (open-image "version-1.xcf")))
(claim "a version 1 XCF file still has its settings"
       (contains? (parasite-text released "latitude-settings") "contrast=20"))
