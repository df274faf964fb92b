// Other Jupyter widgets inside ours.

/** Put another Jupyter widget into `holder`, and return its view. */
export async function embed(model, modelId, holder) {
  const manager = model.widget_manager;
  const view = await manager.create_view(await manager.get_model(modelId));
  // Lumino refuses a host outside the document, and a notebook attaches an output only after rendering it.
  if (!holder.isConnected) {
    await new Promise((resolve) => {
      const watcher = new ResizeObserver(() => holder.isConnected && resolve(watcher.disconnect()));
      watcher.observe(holder);
    });
  }
  view.luminoWidget.constructor.attach(view.luminoWidget, holder);
  return view;
}

/** Remove an embedded view. Lumino detaches only what is in the document, and its holder may have left. */
export function release(view) {
  document.body.append(view.el);
  view.remove();
}
