import { defineConfig } from "vite";

// The playground. A relative base lets the built page work from any sub-path of a static host.
export default defineConfig({
  base: "./",
  worker: { format: "es" },
  build: {
    outDir: "dist/playground",
    target: "es2022",
    chunkSizeWarningLimit: 1500,
    license: { fileName: "third-party-licenses.md" },
  },
});
