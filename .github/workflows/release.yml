name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    uses: ./.github/workflows/build.yml
    with:
      # A Linux binary needs a C library as new as the one that it was built with, so those are old.
      systems: '["ubuntu-22.04", "ubuntu-22.04-arm", "macos-15-intel", "macos-15", "windows-2025"]'

  release:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          pattern: dist-*
          path: systems
      - name: Gather the files, with one list of checksums
        run: |
          mkdir dist
          for system in systems/*; do cp "$system"/tristack-* dist; done
          sort --unique --key=2 systems/*/SHA256SUMS >dist/SHA256SUMS
          cd dist
          sha256sum --check SHA256SUMS
      - name: The tag must name the version in Cargo.toml
        run: ls "dist/tristack-${GITHUB_REF_NAME#v}-playground.html"
      - run: gh release create "$GITHUB_REF_NAME" dist/* --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}

  pages:
    needs: release
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: playground
          path: site
      - uses: actions/upload-pages-artifact@v4
        with:
          path: site
      - id: deployment
        uses: actions/deploy-pages@v4
