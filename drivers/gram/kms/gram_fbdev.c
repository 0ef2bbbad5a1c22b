// SPDX-License-Identifier: GPL-2.0
/*
 * All dealings with the internals of the kernel's fbdev emulation. Each names the
 * fault that it works round, and the case in tests/selftests that shows it.
 */

#include <linux/cleanup.h>
#include <linux/mm.h>

#include <drm/drm_client.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>

#include "gram_damage.h"
#include "gram_kms.h"
#include "gram_vblank.h"

static struct gram_kms *gram_fbdev_kms(const struct fb_info *info)
{
	const struct drm_fb_helper *helper = info->par;

	return to_gram_kms(helper->dev);
}

/*
 * Without a console on it nobody sets fbdev's mode, and nothing puts it back on
 * the plane while another program has the card open. So drawing has to.
 * Tests: short_write_lights_the_panel, drawing_takes_the_plane_back
 */
static void gram_fbdev_light_up(struct gram_kms *kms, struct drm_fb_helper *helper)
{
	const struct drm_crtc_state *state;
	bool in_use;

	drm_modeset_lock(&kms->crtc.mutex, NULL);
	state = kms->crtc.state;
	in_use = state->enable && state->plane_mask;
	drm_modeset_unlock(&kms->crtc.mutex);

	/* This does nothing while there is a DRM master. */
	if (!in_use)
		drm_client_modeset_commit(&helper->client);
}

/* Commit now what has been drawn. */
void gram_fbdev_flush(struct gram_kms *kms)
{
	struct drm_fb_helper *helper = kms->drm.fb_helper;

	if (!helper || !kms->fbdev.kernel_ops)
		return;
	flush_delayed_work(&gram_fb_helper_info(helper)->deferred_work);
	flush_work(&helper->damage_work);
}

/*
 * Clients are frozen in suspend and killed before a shutdown, but fbdev's deferred
 * drawing and the console are not.
 * Tests: first_drawing_during_suspend, console_cannot_light_it_again
 */
void gram_fbdev_suspend(struct gram_kms *kms)
{
	WRITE_ONCE(kms->fbdev.suspended, true);
	gram_fbdev_flush(kms);
}

/* Let fbdev set its mode again, and do so now if it has tried meanwhile. */
void gram_fbdev_resume(struct gram_kms *kms)
{
	struct drm_fb_helper *helper = kms->drm.fb_helper;

	WRITE_ONCE(kms->fbdev.suspended, false);
	if (!helper)
		return;

	flush_work(&helper->damage_work);
	if (kms->fbdev.drawn_asleep) {
		gram_fbdev_light_up(kms, helper);
		gram_redraw(kms);
	}
	kms->fbdev.drawn_asleep = false;
}

static int gram_fbdev_dirty(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
			    unsigned int color, struct drm_clip_rect *clips, unsigned int num_clips)
{
	/* drm_fb_helper_fini() clears this before it waits for the worker that calls us. */
	struct drm_fb_helper *helper = READ_ONCE(fb->dev->fb_helper);
	struct gram_kms *kms = to_gram_kms(fb->dev);

	if (!file && READ_ONCE(kms->fbdev.suspended)) {
		kms->fbdev.drawn_asleep = true;
		return 0;
	}
	if (!file && helper && helper->fb == fb)
		gram_fbdev_light_up(kms, helper);

	return gram_fb_dirty(fb, file, flags, color, clips, num_clips);
}

/*
 * From Linux 6.11 to 6.13, deferred I/O points each shmem page that a client maps
 * at the inode of /dev/fbN. Releasing such a page reads that inode after it is
 * gone, or never ends, so the pages stay pinned until this has put them right.
 * Test: lifetime_test
 */
static void gram_fbdev_fb_destroy(struct drm_framebuffer *fb)
{
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(fb->obj[0]);
	size_t i;

	if (GRAM_FBDEV_TAKES_PAGES) {
		for (i = 0; i < shmem->base.size >> PAGE_SHIFT; i++)
			page_folio(shmem->pages[i])->mapping = shmem->base.filp->f_mapping;
		drm_gem_shmem_unpin(shmem);
	}
	drm_gem_fb_destroy(fb);
}

static const struct drm_framebuffer_funcs gram_fbdev_fb_funcs = {
	.destroy = gram_fbdev_fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = gram_fbdev_dirty,
};

/* Take over a new framebuffer of one of the kernel's own clients. */
int gram_fbdev_adopt(struct drm_framebuffer *fb)
{
	int ret = 0;

	if (GRAM_FBDEV_TAKES_PAGES)
		ret = drm_gem_shmem_pin(to_drm_gem_shmem_obj(fb->obj[0]));
	if (!ret)
		fb->funcs = &gram_fbdev_fb_funcs;
	return ret;
}

/*
 * Report the rows of a range of bytes if drm_fb_helper_memory_range_to_clip() gets
 * it wrong. It drops all below the first page, and before Linux 7.1 it makes an
 * empty clip of a range that stays within one row and ends at the right edge.
 * Tests: every_write_shows, second_page, mapped_end_of_the_last_row
 */
static void gram_fbdev_mend_damage(struct fb_info *info, unsigned int start, unsigned int end)
{
	const unsigned int pitch = info->fix.line_length;
	const unsigned int y1 = start / pitch, y2 = DIV_ROUND_UP(end, pitch);
	struct drm_fb_helper *helper = info->par;
	struct drm_clip_rect *clip = &helper->damage_clip;

	if (y2 <= info->var.yres && !(GRAM_FBDEV_LOSES_ROW_ENDS && y2 - y1 == 1 && !(end % pitch)))
		return;
	/* Linux 6.1's memory ends with a whole page, and so past the last row. */
	if (y1 >= helper->fb->height)
		return;

	scoped_guard(spinlock_irqsave, &helper->damage_lock) {
		clip->x1 = 0;
		clip->x2 = helper->fb->width;
		clip->y1 = min_t(u32, clip->y1, y1);
		clip->y2 = clamp_t(u32, y2, clip->y2, helper->fb->height);
	}
	schedule_work(&helper->damage_work);
}

static ssize_t gram_fbdev_write(struct fb_info *info, const char __user *buffer, size_t count,
				loff_t *position)
{
	const struct fb_ops *kernel_ops = gram_fbdev_kms(info)->fbdev.kernel_ops;
	const loff_t start = *position;
	ssize_t ret;

	ret = kernel_ops->fb_write(info, buffer, count, position);
	if (ret > 0)
		gram_fbdev_mend_damage(info, start, start + ret);
	return ret;
}

/*
 * Drawing through a mapping meets the same faults. Which pages were written is not
 * known here, so take all from the last one that reaches into the visible rows.
 */
static void gram_fbdev_deferred_work(struct work_struct *work)
{
	struct fb_info *info = container_of(work, struct fb_info, deferred_work.work);
	const unsigned int pitch = info->fix.line_length;

	gram_fbdev_kms(info)->fbdev.kernel_deferred_work(work);
	gram_fbdev_mend_damage(info, round_down(info->var.yres * pitch - 1, PAGE_SIZE),
			       info->var.yres_virtual * pitch);
}

/*
 * Before Linux 6.11, programs draw in a copy that reaches the framebuffer up to
 * 50 ms later, so a pan would show what the page held before. Test: second_page
 */
static int gram_fbdev_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct gram_kms *kms = gram_fbdev_kms(info);

	if (GRAM_FBDEV_DRAWS_IN_A_COPY && !oops_in_progress)
		gram_fbdev_flush(kms);
	if (!READ_ONCE(kms->drm.master))
		WRITE_ONCE(kms->fbdev.blanked, false);
	return kms->fbdev.kernel_ops->fb_pan_display(var, info);
}

/*
 * The kernel does not remember that fbdev is blank; gram_atomic_check() does the rest.
 * While there is a DRM master, a blank does nothing. Test: look_at_the_card_leaves_it_blank
 */
static int gram_fbdev_blank(int blank, struct fb_info *info)
{
	struct gram_kms *kms = gram_fbdev_kms(info);

	if (blank == FB_BLANK_UNBLANK || !READ_ONCE(kms->drm.master))
		WRITE_ONCE(kms->fbdev.blanked, blank != FB_BLANK_UNBLANK);
	return kms->fbdev.kernel_ops->fb_blank(blank, info);
}

static bool gram_fbdev_is_shown(struct gram_kms *kms, const struct drm_fb_helper *helper)
{
	struct drm_modeset_acquire_ctx ctx;
	struct drm_device *drm = &kms->drm;
	bool shown = false;
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	shown = kms->crtc.state->active && kms->plane.state->fb == helper->fb;
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);
	return shown;
}

/*
 * FBIOPUT_VSCREENINFO commits twice, here and in a pan, which would take two
 * frames; once fbdev is on the glass, the pan does it all. And a kernel that pans by
 * the difference from &fb_info.var loses the new offset, as that has been stored by then.
 * Tests: loops_run_at_the_modes_rate, second_page
 */
static int gram_fbdev_set_par(struct fb_info *info)
{
	struct gram_kms *kms = gram_fbdev_kms(info);
	struct drm_fb_helper *helper = info->par;

	if (oops_in_progress)
		return -EBUSY;

	scoped_guard(mutex, &helper->client.modeset_mutex) {
		helper->client.modesets[0].x = info->var.xoffset;
		helper->client.modesets[0].y = info->var.yoffset;
	}

	if (!READ_ONCE(kms->drm.master))
		WRITE_ONCE(kms->fbdev.blanked, false);
	return gram_fbdev_is_shown(kms, helper) ? 0 : kms->fbdev.kernel_ops->fb_set_par(info);
}

/*
 * The kernel's FBIO_WAITFORVSYNC returns at once while the display is off or has a
 * DRM master, and lets a loop spin. Nor does it end a frame: what is drawn through
 * a mapping shows at most 20 times a second.
 * Tests: loops_run_at_the_modes_rate, waiting_shows_what_is_mapped
 */
static int gram_fbdev_ioctl(struct fb_info *info, unsigned int command, unsigned long argument)
{
	struct gram_kms *kms = gram_fbdev_kms(info);

	if (command != FBIO_WAITFORVSYNC)
		return kms->fbdev.kernel_ops->fb_ioctl(info, command, argument);

	flush_delayed_work(&info->deferred_work);
	gram_vblank_wait(kms);
	return 0;
}

/*
 * Programs know the emulation by the end of its name, which the kernel cuts off if the
 * driver's is long. Test: names
 */
static void gram_fbdev_mend_name(struct fb_info *info, const char *name)
{
	const size_t room = sizeof(info->fix.id) - sizeof("drmfb");

	if (strlen(name) > room)
		snprintf(info->fix.id, sizeof(info->fix.id), "%.*sdrmfb",
			 (int)min(strcspn(name, "-"), room), name);
}

static void gram_fbdev_wrap(struct drm_fb_helper *helper)
{
	struct gram_fbdev *fbdev = &to_gram_kms(helper->dev)->fbdev;
	struct fb_info *info = gram_fb_helper_info(helper);

	gram_fbdev_mend_name(info, helper->dev->driver->name);
	fbdev->kernel_ops = info->fbops;
	fbdev->kernel_deferred_work = info->deferred_work.work.func;

	fbdev->ops = *info->fbops;
	fbdev->ops.fb_write = gram_fbdev_write;
	fbdev->ops.fb_set_par = gram_fbdev_set_par;
	fbdev->ops.fb_ioctl = gram_fbdev_ioctl;
	/* The kernel leaves a 32-bit program on a 64-bit kernel without FBIO_WAITFORVSYNC. */
	fbdev->ops.fb_compat_ioctl = gram_fbdev_ioctl;
	fbdev->ops.fb_pan_display = gram_fbdev_pan_display;
	fbdev->ops.fb_blank = gram_fbdev_blank;

	/* Not all users of a live framebuffer take its lock; let them see the above first. */
	smp_store_release(&info->fbops, &fbdev->ops);
	WRITE_ONCE(info->deferred_work.work.func, gram_fbdev_deferred_work);
}

#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
int gram_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	int ret = drm_fbdev_shmem_driver_fbdev_probe(helper, sizes);

	if (!ret)
		gram_fbdev_wrap(helper);
	return ret;
}
#endif

/* Call this once the emulation is set up. Before Linux 6.13 there is no earlier hook. */
void gram_fbdev_attach(struct gram_kms *kms)
{
	struct drm_fb_helper *helper = kms->drm.fb_helper;

	if (kms->fbdev.kernel_ops || !helper || !helper->fb)
		return;

	lock_fb_info(gram_fb_helper_info(helper));
	gram_fbdev_wrap(helper);
	unlock_fb_info(gram_fb_helper_info(helper));
}
